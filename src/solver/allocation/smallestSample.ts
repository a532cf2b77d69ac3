import { sum, totalVariance, type MeasuredStratum } from '../Problem.js';
import { allocateOptimal } from './allocateOptimal.js';
import { allocateProportional } from './allocateProportional.js';
import { leastSamples } from './leastSamples.js';

/** The least n at which these strata, optimally allocated, have at most `maxVariance`. Null if none has. */
export function smallestOptimalSample(
  strata: readonly MeasuredStratum[],
  maxVariance: number,
  minStratumSample: number,
): number | null {
  return firstThatHolds(
    sum(leastSamples(strata, minStratumSample)),
    sum(strata.map(({ size }) => size)),
    (sampleSize) => totalVariance(strata, allocateOptimal(strata, sampleSize, minStratumSample)) <= maxVariance,
  );
}

/**
 * The same under proportional allocation, for n from `from` to `to`. Rounding can make the variance rise with n, so
 * bisection alone would be wrong. But no sample exceeds its minimum or its share rounded up, whichever is larger,
 * and the variance of those samples never rises: bisection on it finds where to start counting.
 */
export function smallestProportionalSample(
  strata: readonly MeasuredStratum[],
  maxVariance: number,
  minStratumSample: number,
  from = 1,
  to = Infinity,
): number | null {
  const populationSize = sum(strata.map(({ size }) => size));
  const least = leastSamples(strata, minStratumSample);
  const last = Math.min(to, populationSize);
  const roundedUp = (sampleSize: number) =>
    strata.map(({ size }, index) => Math.max(least[index], Math.ceil((sampleSize * size) / populationSize)));
  const first = firstThatHolds(
    Math.max(from, sum(least)),
    last,
    (sampleSize) => totalVariance(strata, roundedUp(sampleSize)) <= maxVariance,
  );
  for (let sampleSize = first ?? Infinity; sampleSize <= last; sampleSize++) {
    const samples = allocateProportional(strata, sampleSize, minStratumSample);
    if (totalVariance(strata, samples) <= maxVariance) return sampleSize;
  }
  return null;
}

/** For a test that, once true, stays true. */
function firstThatHolds(from: number, to: number, holds: (value: number) => boolean): number | null {
  let [low, high] = [from, to + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low <= to ? low : null;
}
