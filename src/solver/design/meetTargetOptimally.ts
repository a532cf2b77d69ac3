import { smallestOptimalSample } from '../allocation/smallestSample.js';
import { measureStrata, type Cuts, type Problem } from '../Problem.js';
import type { Clock } from '../search/Clock.js';
import { searchOptimal } from '../search/searchOptimal.js';
import { ROUNDING_ERROR } from '../search/tolerances.js';
import { cheapestCuts, leastSampleSize } from './cheapestCuts.js';
import type { Outcome } from './Outcome.js';

/**
 * The least n whose best design has at most `maxVariance`, and that design.
 *
 * Good cuts hardly move with n, so it alternates: the least n for the cuts in hand, the best cuts for that n. The
 * optimum never rises with n, so one search that finds nothing good enough at n − 1 rules out every smaller sample.
 */
export function meetTargetOptimally(problem: Problem, maxVariance: number, start: Cuts, clock: Clock): Outcome {
  const smallestFor = (cuts: Cuts) =>
    smallestOptimalSample(measureStrata(problem, cuts), maxVariance, problem.minStratumSample) ?? Infinity;
  // Whatever the rounding, a design that meets the target lies below this.
  const ceiling = maxVariance * (1 + 2 * ROUNDING_ERROR) + Number.MIN_VALUE;
  let cuts = start;
  let sampleSize = Math.min(smallestFor(cuts), problem.units.count);
  // A bound at one n holds at every smaller n.
  let lowerBound = 0;

  for (;;) {
    const best = searchOptimal(problem, sampleSize, cuts, clock);
    cuts = best.cuts;
    lowerBound = Math.max(lowerBound, best.lowerBound);
    const smallest = Math.min(smallestFor(cuts), sampleSize);
    if (best.stop) return { cuts, sampleSize: smallest, lowerBound, stop: best.stop };
    if (smallest === sampleSize) {
      const affordable = leastSampleSize(problem, cuts) < sampleSize ? cuts : cheapestCuts(problem);
      if (leastSampleSize(problem, affordable) >= sampleSize) return { cuts, sampleSize, lowerBound, stop: null };
      const smaller = searchOptimal(problem, sampleSize - 1, affordable, clock, ceiling);
      if (smaller.value > maxVariance) return { cuts, sampleSize, lowerBound, stop: smaller.stop };
      cuts = smaller.cuts;
    }
    sampleSize = smallestFor(cuts);
  }
}
