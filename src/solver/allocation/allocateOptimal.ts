import { sum } from '../../base/index.js';
import { leastSampleSize, type MeasuredStratum, totalVariance } from '../Problem.js';
import { wantedSample } from './buySample.js';

/**
 * The whole samples within their limits that sum to `sampleSize` and give the least variance; ties go to the lower
 * stratum. The limits must allow that sum.
 */
export function allocateOptimal(strata: readonly MeasuredStratum[], sampleSize: number): number[] {
  const [least, weights, useful]: number[][] = [[], [], []];
  for (const stratum of strata) {
    const weight = (stratum.size * stratum.spread) / stratum.responseRate;
    least.push(stratum.least);
    weights.push(weight);
    useful.push(weight > 0 ? stratum.size : stratum.least);
  }
  if (sum(useful) >= sampleSize) return takeLargestGains(weights, least, useful, sampleSize);

  // Every stratum that varies is taken whole. The rest gains nothing anywhere, and is shared by size.
  const sizes = strata.map(({ size }) => size);
  const bySize = sizes.map((size) => size * size);
  return takeLargestGains(bySize, useful, sizes, sampleSize);
}

/** Infinite where the strata's least samples come to more than `sampleSize`. */
export function optimalVariance(strata: readonly MeasuredStratum[], sampleSize: number): number {
  return leastSampleSize(strata) > sampleSize ? Infinity : totalVariance(strata, allocateOptimal(strata, sampleSize));
}

/**
 * A stratum's k-th unit lowers the variance by weight / (k (k − 1)). Gains fall with k, so the best samples are made
 * of the largest gains: all those above some price. Once two prices enclose it closely, the few units between them
 * are ranked.
 */
function takeLargestGains(weights: number[], least: number[], most: number[], sampleSize: number): number[] {
  let [samples, tooMany] = [least, most];
  let [count, excess] = [sum(least), sum(most)];
  // In terms of 1 / √price, in which samples are nearly linear. Neyman's formula gives the first try.
  let [low, high] = [0, Infinity];
  let scale = sampleSize / weights.reduce((total, weight) => total + Math.sqrt(weight), 0);
  for (let step = 0; step < 200 && count < sampleSize && excess - count > 2 * weights.length; step++) {
    const admitted: number[] = [];
    for (let index = 0; index < weights.length; index++)
      admitted.push(Math.max(least[index], Math.min(most[index], wantedSample(weights[index] * scale * scale))));
    const total = sum(admitted);
    if (total > sampleSize) [high, tooMany, excess] = [scale, admitted, total];
    else [low, samples, count] = [scale, admitted, total];
    // Aims a little past the answer, ever more boldly, until there is a price on each side of it.
    const miss = (Math.abs(sampleSize - total) + weights.length / 2) / Math.min(total, sampleSize);
    const factor = 1 + miss * (1 + step ** 4);
    scale = high === Infinity ? low * factor : low === 0 ? high / factor : Math.sqrt(low) * Math.sqrt(high);
  }
  if (count === sampleSize) return [...samples];

  const units: { index: number; gain: number }[] = [];
  weights.forEach((weight, index) => {
    for (let taken = samples[index]; taken < tooMany[index]; taken++) {
      units.push({ index, gain: weight / (taken * (taken + 1)) });
    }
  });
  const best = [...samples];
  units.sort((a, b) => b.gain - a.gain || a.index - b.index);
  for (let unit = 0; unit < sampleSize - count; unit++) best[units[unit].index]++;
  return best;
}
