import { allocateOptimal } from '../allocation/allocateOptimal.js';
import { leastSamples } from '../allocation/leastSamples.js';
import { measureStrata, sum, totalVariance, type Cuts, type Problem } from '../Problem.js';
import { choosePrice, type Guide, type PriceChoice } from './choosePrice.js';
import type { Clock } from './Clock.js';
import { CountedCost } from './CountedCost.js';
import { countSamples, type Probe } from './countSamples.js';
import { PricedCost } from './PricedCost.js';
import { Search, type SearchResult } from './Search.js';

/** How many recent designs guide the price. */
const GUIDES = 8;
/** Pricing ends once it could close no more than this part of the gap. */
const STALL = 0.5;
/** Rival designs whose samples differ by more than this are searched apart, rather than counting all between. */
const WIDE_JUMP = 40;

/**
 * The cuts with the least variance under optimal allocation of `sampleSize` units, which `start` must allow.
 *
 * Pricing the sample closes most of the gap cheaply. It cannot close what whole numbers cause, so the search ends by
 * counting the sample used at each cell, over the few counts that the prices leave open.
 */
export function searchOptimal(
  problem: Problem,
  sampleSize: number,
  start: Cuts,
  clock: Clock,
  ceiling = Infinity,
): SearchResult {
  const search = new Search(problem, start, (cuts) => optimalVariance(problem, cuts, sampleSize), clock, ceiling);
  close(search, sampleSize, []);
  return search.result;
}

/** Infinite where the strata's least samples come to more than `sampleSize`. */
function optimalVariance(problem: Problem, cuts: Cuts, sampleSize: number): number {
  const strata = measureStrata(problem, cuts);
  if (sum(leastSamples(strata, problem.minStratumSample)) > sampleSize) return Infinity;
  return totalVariance(strata, allocateOptimal(strata, sampleSize, problem.minStratumSample));
}

function close(search: Search, sampleSize: number, known: readonly Cuts[]): void {
  const choice = refineByPrice(search, sampleSize, known);
  if (!choice) return;
  const parts = choice.jump > WIDE_JUMP ? search.graph.divide(...choice.rivals) : null;
  if (parts) search.branch(parts, () => close(search, sampleSize, choice.rivals));
  else refineByCount(search, sampleSize, choice.price);
}

/** Runs priced rounds while they pay. Null where they ended the search. */
function refineByPrice(search: Search, sampleSize: number, known: readonly Cuts[]): PriceChoice | null {
  const { graph } = search;
  const { problem } = graph;
  const guideFor = (cuts: Cuts): Guide => ({ cuts, strata: measureStrata(problem, cuts) });
  let recent = known.map(guideFor);

  for (let exactRounds = 0; !search.isOver;) {
    const all = [guideFor(search.cuts), ...recent];
    const held = all.filter(({ cuts }) => graph.holds(cuts));
    const choice = choosePrice(held.length > 0 ? held : all, sampleSize, problem.minStratumSample, search.value);
    const hasStalled = held.length > 0 && choice.bestBound - search.bound <= STALL * (search.cutoff - search.bound);
    if (hasStalled || exactRounds > GUIDES) return choice;

    const round = search.round(new PricedCost(problem, sampleSize, choice.price));
    if (!round) break;
    recent = [...round.found.map(guideFor), ...recent].slice(0, GUIDES);
    if (round.isExact) exactRounds++;
    graph.refine();
  }
  return null;
}

function refineByCount(search: Search, sampleSize: number, price: number): void {
  const { graph } = search;
  // A price off by a factor e^x costs the bound about λ n x² / 4. Prices that cost about the gap tell the most.
  const step = Math.min(1, Math.max(1e-6, 2 * Math.sqrt((search.cutoff - search.bound) / (price * sampleSize))));
  const probes: Probe[] = [];
  for (const steps of [0, -1, 1]) {
    const cost = new PricedCost(graph.problem, sampleSize, price * Math.exp(steps * step));
    const round = search.round(cost);
    if (!round) return;
    probes.push({ cost, sweep: round.sweep });
  }
  countSamples(graph, probes, sampleSize, search.cutoff);
  graph.refine();
  if (graph.isEmpty) search.exhaust();
  else search.finish(new CountedCost(graph.problem));
}
