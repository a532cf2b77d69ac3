import type { Stratum } from '../../solver/index.js';
import { sum, varianceFactor } from '../../solver/Problem.js';

/** The variance of a proportional sample of this size from these strata, before its shares are rounded. */
export function proportionalObjective(strata: readonly Stratum[], sampleSize: number): number {
  const size = sum(strata.map(({ populationSize }) => populationSize));
  return sum(
    strata.map(
      ({ populationSize, standardDeviation, responseRate }) =>
        populationSize * (standardDeviation ?? 0) ** 2 * varianceFactor(size, sampleSize, responseRate),
    ),
  );
}
