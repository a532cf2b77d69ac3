import type { MeasuredStratum } from '../Problem.js';

/** The least sample of each stratum: the minimum, capped by the stratum's size. */
export function leastSamples(strata: readonly MeasuredStratum[], minStratumSample: number): number[] {
  return strata.map(({ size }) => Math.min(size, minStratumSample));
}
