import { smallestOptimalSample, smallestProportionalSample } from '../allocation/smallestSample.js';
import { measureStrata } from '../Problem.js';
import type { Clock } from '../search/Clock.js';
import { searchOptimal } from '../search/searchOptimal.js';
import { searchProportional } from '../search/searchProportional.js';
import { meetTargetOptimally } from './meetTargetOptimally.js';
import { meetTargetProportionally } from './meetTargetProportionally.js';
import type { Outcome } from './Outcome.js';
import { checkLeastSample, type Plan } from './planRequest.js';

/** Runs whichever search the plan calls for. */
export function carryOut(plan: Plan, clock: Clock): Outcome {
  const { problem, start, sampleSize, maxVariance } = plan;
  const isOptimal = plan.request.settings.allocation === 'OPTIMAL';

  if (plan.fixed) {
    const smallest = isOptimal ? smallestOptimalSample : smallestProportionalSample;
    const size = sampleSize ?? smallest(measureStrata(problem, start), maxVariance, problem.minStratumSample);
    return { cuts: start, sampleSize: size ?? problem.units.count, lowerBound: null, stop: null };
  }
  if (sampleSize === null) {
    return isOptimal
      ? meetTargetOptimally(problem, maxVariance, start, clock)
      : meetTargetProportionally(problem, maxVariance, clock);
  }
  if (isOptimal) return { ...searchOptimal(problem, sampleSize, start, clock), sampleSize };

  // Proportional boundaries are chosen with no regard to the least samples, which may then prove too many.
  const best = searchProportional(problem, sampleSize, clock);
  checkLeastSample(plan, best.cuts, sampleSize);
  return { ...best, sampleSize };
}
