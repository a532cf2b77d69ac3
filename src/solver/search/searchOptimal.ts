import { allocateOptimal } from '../allocation/allocateOptimal.js';
import { leastSamples } from '../allocation/leastSamples.js';
import { measureStrata, sum, totalVariance, type Cuts, type Problem } from '../Problem.js';
import { choosePrice } from './choosePrice.js';
import type { Clock } from './Clock.js';
import { CountedCost } from './CountedCost.js';
import { countSamples, type Probe } from './countSamples.js';
import { PricedCost } from './PricedCost.js';
import { Search, type SearchResult } from './Search.js';

/** How many recent designs guide the price. */
const GUIDES = 6;
/** Pricing ends once it could close no more than this part of the gap. */
const STALL = 0.5;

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
  const price = refineByPrice(search, sampleSize);
  if (search.isOver) return search.result;

  // A price off by a factor e^x costs the bound about λ n x² / 4. Prices that cost about the gap tell the most.
  const step = Math.min(1, 2 * Math.sqrt((search.cutoff - search.bound) / (price * sampleSize)));
  const probes: Probe[] = [];
  for (const steps of [0, -1, 1]) {
    const cost = new PricedCost(problem, sampleSize, price * Math.exp(steps * Math.max(step, 1e-6)));
    const round = search.round(cost);
    if (!round) return search.result;
    probes.push({ cost, sweep: round.sweep });
  }
  countSamples(search.graph, probes, sampleSize, search.cutoff);
  if (search.endIfEmpty()) return search.result;
  search.graph.refine();
  return search.finish(new CountedCost(problem));
}

/** Infinite where the strata's least samples come to more than `sampleSize`. */
export function optimalVariance(problem: Problem, cuts: Cuts, sampleSize: number): number {
  const strata = measureStrata(problem, cuts);
  if (sum(leastSamples(strata, problem.minStratumSample)) > sampleSize) return Infinity;
  return totalVariance(strata, allocateOptimal(strata, sampleSize, problem.minStratumSample));
}

/** Runs priced rounds while they pay, and returns the best price. */
function refineByPrice(search: Search, sampleSize: number): number {
  const { problem } = search.graph;
  const guides = [measureStrata(problem, search.cuts)];
  for (let exactRounds = 0; ;) {
    const designs = [measureStrata(problem, search.cuts), ...guides.slice(-GUIDES)];
    const { price, bestBound } = choosePrice(designs, sampleSize, problem.minStratumSample, search.value);
    const hasStalled = bestBound - search.bound <= STALL * (search.cutoff - search.bound);
    const round = hasStalled || exactRounds > GUIDES ? null : search.round(new PricedCost(problem, sampleSize, price));
    if (!round) return price;
    if (round.cuts) guides.push(measureStrata(problem, round.cuts));
    if (round.isExact) exactRounds++;
    search.graph.refine();
  }
}
