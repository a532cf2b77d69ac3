import { sampleBought } from '../allocation/buySample.js';
import { type Cuts, type MeasuredStratum, type Problem, varianceFactor } from '../Problem.js';
import type { Clock } from '../search/Clock.js';
import type { SearchResult } from '../search/Search.js';
import type { Stratum } from '../types.js';

/** A stratum measured for every study variable. */
export interface WideStratum extends Omit<MeasuredStratum, 'spread'> {
  readonly spreads: readonly number[];
}

export interface Layout {
  readonly cuts: Cuts;
  readonly strata: readonly WideStratum[];
}

/** What a domain's design costs: `price` for each unit sampled, and each variable's variance times its weight. */
export interface Rates {
  readonly price: number;
  readonly weights: readonly number[];
}

export type Place = Pick<Stratum, 'lowerBound' | 'upperBound' | 'innerLowerBound' | 'innerUpperBound'>;

/** A design's units in an order in which each stratum is one stretch, with the bounds that it is reported by. */
export interface Arrangement {
  readonly problem: Problem;
  readonly cuts: Cuts;
  readonly boundaries: readonly number[];
  readonly places: readonly Place[];
}

/** The ways in which one domain may be cut, and the searches among them. Only the space knows what its cuts mean. */
export interface Space {
  readonly problem: Problem;
  /** Allowed cuts for a search to start from, and whether they are the only ones. */
  readonly start: Cuts;
  readonly isFixed: boolean;
  /** The cuts that need the smallest sample, and a bound on that sample. */
  readonly leanest: Cuts;
  readonly leastSample: number;

  layoutOf(cuts: Cuts): Layout;
  arrange(cuts: Cuts): Arrangement;

  /** A design near this one that costs no more. It is quick, and proves nothing. */
  polish(rates: Rates, start: Cuts, clock: Clock): Cuts;
  /** The least cost, to within `tolerance`. */
  searchPriced(rates: Rates, start: Cuts, clock: Clock, tolerance: number): SearchResult;
  /** The least weighted variance with this sample, if that is below the ceiling. */
  searchCounted(
    weights: readonly number[],
    sampleSize: number,
    start: Cuts,
    clock: Clock,
    ceiling?: number,
  ): SearchResult;
  /** The least sample that leaves the first variable at most this variance, and the best design with it. */
  searchSmallest(
    maxVariance: number,
    start: Cuts,
    clock: Clock,
  ): SearchResult & { sampleSize: number; sampleSizeLowerBound: number };

  /** Layouts in which the boundary below this stratum lies elsewhere, and the one without it. */
  shifted(layout: Layout, stratum: number, clock: Clock): Layout[];
  merged(layout: Layout, stratum: number): Layout | null;

  /** Every design at these rates, and about the work that making that takes: infinite where it is too much. */
  graphAt(rates: Rates, clock: Clock): PricedGraph;
  readonly graphWork: number;
}

export function weigh(values: readonly number[], weights: readonly number[]): number {
  let total = 0;
  for (let study = 0; study < values.length; study++) total += weights[study] * values[study];
  return total;
}

/** The strata as those of one variable, the weighted sum of all. */
export function weighStrata({ strata }: Layout, weights: readonly number[]): MeasuredStratum[] {
  return strata.map(({ size, responseRate, correction, least, spreads }) => ({
    size,
    spread: weigh(spreads, weights),
    responseRate,
    correction,
    least,
  }));
}

/** One for each study variable, to add to. Unlike `map`, it leaves V8 no whole numbers to turn into fractions each time. */
export function zeros(count: number): number[] {
  const list = new Array<number>(count);
  for (let at = 0; at < count; at++) list[at] = 0;
  return list;
}

/** `spread` is the weighted one. */
export function stratumCost(
  { size, responseRate, correction }: WideStratum,
  spread: number,
  sample: number,
  price: number,
): number {
  return price * sample + spread * varianceFactor(size, sample, responseRate, correction);
}

/** With the sample that suits it. */
export function leastCostOf(stratum: WideStratum, { price, weights }: Rates): number {
  const spread = weigh(stratum.spreads, weights);
  return stratumCost(stratum, spread, sampleBought(stratum, spread, price), price);
}

/** Takes a stratum that leads to a node, and the least cost of the strata from there on. */
export type UseArc = (to: number, stratum: WideStratum, rest: number) => void;

/** All designs of a domain as paths from node 0, at fixed rates. */
export interface PricedGraph {
  readonly rates: Rates;
  readonly end: number;
  readonly leastCost: number;
  /** The strata that may start at a node with `layer` strata before it. It may skip those that lead to a cost above `most`. */
  visit(layer: number, from: number, most: number, use: UseArc): void;
  /** The least cost from a node on. */
  restAt(layer: number, node: number): number;
  cutsOf(nodes: readonly number[]): Cuts;
}
