import { sum, type MeasuredStratum } from '../Problem.js';
import { leastSamples } from './leastSamples.js';

/**
 * The whole samples within their limits that sum to `sampleSize` and give the least variance; ties go to the lower
 * stratum. The limits must allow that sum.
 */
export function allocateOptimal(
  strata: readonly MeasuredStratum[],
  sampleSize: number,
  minStratumSample: number,
): number[] {
  const sizes = strata.map(({ size }) => size);
  const least = leastSamples(strata, minStratumSample);
  const weights = strata.map(({ size, spread, responseRate }) => (size * spread) / responseRate);
  const useful = sizes.map((size, index) => (weights[index] > 0 ? size : least[index]));
  if (sum(useful) >= sampleSize) return takeLargestGains(weights, least, useful, sampleSize);

  // Every stratum that varies is taken whole. The rest gains nothing anywhere, and is shared by size.
  const bySize = sizes.map((size) => size * size);
  return takeLargestGains(bySize, useful, sizes, sampleSize);
}

/**
 * A stratum's k-th unit lowers the variance by weight / (k (k − 1)). Gains fall with k, so the best samples are made
 * of the largest gains. Bisection finds a level that admits all but a few; those are added one at a time.
 */
function takeLargestGains(weights: number[], least: number[], most: number[], sampleSize: number): number[] {
  let samples = [...least];
  let [low, high] = [-1070, 1020];
  for (let step = 0; step < 64 && sampleSize - sum(samples) > 2 * weights.length; step++) {
    const middle = (low + high) / 2;
    const level = 2 ** middle;
    const admitted = weights.map((weight, index) =>
      Math.max(least[index], Math.min(most[index], Math.floor(0.5 + Math.sqrt(0.25 + weight / level)))),
    );
    if (sum(admitted) > sampleSize) low = middle;
    else [high, samples] = [middle, admitted];
  }

  for (let left = sampleSize - sum(samples); left > 0; left--) {
    let chosen = 0;
    let bestGain = -1;
    for (let index = 0; index < weights.length; index++) {
      const sample = samples[index];
      const gain = sample < most[index] ? weights[index] / (sample * (sample + 1)) : -1;
      if (gain > bestGain) [chosen, bestGain] = [index, gain];
    }
    samples[chosen]++;
  }
  return samples;
}
