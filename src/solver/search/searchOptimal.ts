import { optimalVariance } from '../allocation/allocateOptimal.js';
import { buySample } from '../allocation/buySample.js';
import { mapped } from '../mapped.js';
import { type Cuts, measureStrata, type Problem } from '../Problem.js';
import { choosePrice, type Guide, type PriceChoice } from './choosePrice.js';
import type { Clock } from './Clock.js';
import { CountedCost } from './CountedCost.js';
import { countSamples, type Probe } from './countSamples.js';
import { LeastSample, LeastScore, leastThatMayMeet, type Quest, type ScoreOptions } from './Goal.js';
import { PricedCost } from './PricedCost.js';
import { Search, type SearchResult } from './Search.js';
import { dodgingCuts } from './startingCuts.js';

/** How many recent designs guide the price. */
const GUIDES = 8;
/** Pricing ends once it could close no more than this part of the gap. Rivals are parted sooner than counts begin. */
const STALL = { beforeCounting: 0.5, beforeParting: 0.9 };
/** Rival designs whose samples differ by more than this are searched apart, rather than counting all between. */
const WIDE_JUMP = 40;

/** The cuts with the least variance under optimal allocation of `sampleSize` units. */
export function searchOptimal(
  problem: Problem,
  sampleSize: number,
  start: Cuts,
  clock: Clock,
  options: ScoreOptions = {},
): SearchResult {
  const score = (cuts: Cuts) => optimalVariance(measureStrata(problem, cuts), sampleSize);
  const search = new Search(problem, new LeastScore(start, score, { ...options, sampleSize }), clock);
  return search.run(() => open(search));
}

/** The least n whose best design has at most `maxVariance`, and that design. */
export function searchSmallest(problem: Problem, maxVariance: number, start: Cuts, clock: Clock) {
  const goal = new LeastSample(start, problem.units.count, (cuts) => measureStrata(problem, cuts), maxVariance);
  const search = new Search(problem, goal, clock);
  const result = search.run(() => open(search));
  const { sampleSize } = goal;
  return { ...result, sampleSize, sampleSizeLowerBound: leastThatMayMeet(search.bounds, maxVariance, sampleSize) };
}

/** The cuts with the least variance plus `price` for each unit sampled, to within `tolerance`. */
export function searchPriced(problem: Problem, price: number, start: Cuts, clock: Clock, tolerance = 0): SearchResult {
  const score = (cuts: Cuts) => buySample(measureStrata(problem, cuts), price).cost;
  return new Search(problem, new LeastScore(start, score, { tolerance }), clock).finish(new PricedCost(problem, price));
}

function open(search: Search): void {
  const starts = dodgingCuts(search.problem);
  for (const cuts of starts) search.goal.offer(cuts);
  if (search.open.length > 0) close(search, starts, null);
}

/**
 * Pricing the sample closes most of the gap cheaply. But there may be no price at which the cheapest design buys
 * just n units, so the search ends by counting the sample used at each cell, over the few counts that stay open.
 */
function close(search: Search, known: readonly Cuts[], lastPrice: number | null): void {
  const choice = refineByPrice(search, known, lastPrice);
  if (!choice) return;
  const parts = choice.jump > WIDE_JUMP ? search.graph.divide(...choice.rivals) : null;
  if (parts) search.branch(parts, () => close(search, choice.rivals, choice.price));
  else if (refineByCount(search, choice.price)) close(search, choice.rivals, choice.price);
}

/** Runs priced rounds while they pay. Null where they ended the search. */
function refineByPrice(search: Search, known: readonly Cuts[], lastPrice: number | null): PriceChoice | null {
  const { graph, problem, goal } = search;
  const guideFor = (cuts: Cuts): Guide => ({ cuts, strata: measureStrata(problem, cuts) });
  const first = mapped(known, guideFor);
  let recent: Guide[] = [];
  let [best, price] = [guideFor(goal.cuts), lastPrice];

  for (let exactRounds = 0; ;) {
    if (best.cuts !== goal.cuts) best = guideFor(goal.cuts);
    const all = [best, ...recent, ...first];
    const held = all.filter(({ cuts }) => graph.holds(cuts));
    const quest = hardestQuest(search, price);
    const choice = choosePrice(held.length > 0 ? held : all, quest, price);
    const bound = search.bounds.at(quest.sampleSize);
    const stall = choice.jump > WIDE_JUMP ? STALL.beforeParting : STALL.beforeCounting;
    const hasStalled = choice.bestBound - bound <= stall * (quest.cutoff - bound);
    if (exactRounds > GUIDES) return { ...choice, jump: held.length > 0 ? choice.jump : 0 };
    if (hasStalled && held.length > 0) return choice;

    price = choice.price;
    const round = search.round(new PricedCost(problem, price));
    if (!round) return null;
    recent = [...mapped(round.found, guideFor), ...recent].slice(0, GUIDES);
    if (round.isExact) exactRounds++;
    graph.refine();
  }
}

/** True where it ended because a design met the target with a smaller sample, which needs new prices and counts. */
function refineByCount(search: Search, price: number): boolean {
  const { graph, problem } = search;
  const sampleSizes = () => search.goal.quests.map((quest) => quest.sampleSize).join();
  const counted = sampleSizes();
  while (search.open.length > 0 && sampleSizes() === counted) {
    // A price off by a factor e^x costs the bound about λ n x² / 4. Prices that cost about the gap tell the most.
    const { sampleSize, cutoff } = hardestQuest(search, price);
    const step = Math.min(
      1,
      Math.max(1e-6, 2 * Math.sqrt((cutoff - search.bounds.at(sampleSize)) / (price * sampleSize))),
    );
    const sweeps = [];
    for (const steps of graph.counts ? [0] : [-1, 1, 0]) {
      const round = search.round(new PricedCost(problem, price * Math.exp(steps * step)));
      if (!round) return false;
      sweeps.push(round.sweep);
    }
    if (sampleSizes() !== counted) break;
    const probes = sweeps.map((sweep): Probe => ({ sweep, limit: search.limitAt(sweep.cost.price) }));
    const counts = countSamples(graph, probes, search.open);
    search.countedRound(new CountedCost(problem), counts, probes[probes.length - 1]);
  }
  graph.counts = null;
  return search.open.length > 0;
}

/** The open quest that lets the longest paths through at this price. */
function hardestQuest({ open }: Search, price: number | null): Quest {
  const [first, last] = [open[0], open[open.length - 1]];
  return price !== null && first.cutoff > last.cutoff + price ? first : last;
}
