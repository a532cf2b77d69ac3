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
 * The optimum never rises with n, so a search that finds nothing good enough rules out every smaller sample too.
 * Good cuts seldom move much with n: one search, and the least n for its cuts, usually land on the answer. Where they
 * do not, the steps down grow until one fails, and then halve.
 */
export function meetTargetOptimally(problem: Problem, maxVariance: number, start: Cuts, clock: Clock): Outcome {
  const census = problem.units.count;
  const smallestFor = (cuts: Cuts) =>
    smallestOptimalSample(measureStrata(problem, cuts), maxVariance, problem.minStratumSample) ?? census;
  // Whatever the rounding, a design that meets the target lies below this.
  const ceiling = maxVariance * (1 + 2 * ROUNDING_ERROR) + Number.MIN_VALUE;
  let [cuts, sampleSize, ruledOut] = [start, smallestFor(start), 0];
  // A bound at one n holds at every smaller n.
  let lowerBound = 0;

  for (let trials = 0; ruledOut < sampleSize - 1; trials++) {
    const trial = Math.max(sampleSize - 4 ** Math.max(0, trials - 1), Math.ceil((ruledOut + sampleSize - 1) / 2));
    const affordable = leastSampleSize(problem, cuts) <= trial ? cuts : cheapestCuts(problem);
    const least = leastSampleSize(problem, affordable);
    if (least > trial) {
      ruledOut = least - 1;
      continue;
    }
    const found = searchOptimal(problem, trial, affordable, clock, ceiling);
    if (found.value <= maxVariance) {
      [cuts, sampleSize] = [found.cuts, Math.min(trial, smallestFor(found.cuts))];
      lowerBound = Math.max(lowerBound, found.lowerBound);
    } else ruledOut = trial;
    if (found.stop) return { cuts, sampleSize, lowerBound, stop: found.stop };
  }
  const best = searchOptimal(problem, sampleSize, cuts, clock);
  return { ...best, sampleSize, lowerBound: Math.max(lowerBound, best.lowerBound) };
}
