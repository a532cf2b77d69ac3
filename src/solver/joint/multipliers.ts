import { sum } from '../../base/index.js';
import { type Rates, zeros } from '../space/Space.js';
import { ROUNDING_ERROR } from '../tolerances.js';
import type { DomainSearch } from './DomainSearch.js';
import type { Group } from './Group.js';
import type { Limit } from './limits.js';

/**
 * Lagrange multipliers for the limits, in sampled units, or in their cost. A design that meets every limit has V / U ≤ level in each, so
 * its n is at least n + Σ multiplier · (V / U − level). Apart from its last term, that is a sum over the domains, each
 * of which can be minimised alone.
 */
export interface Dual {
  /** By the index of the limit. It is never written to. */
  readonly multipliers: Float64Array;
  /** The variance that each limit allows is multiplied by this. */
  readonly level: number;
}

/** A limit whose multiplier is below this, for a level of 1, does not bind. */
const BINDING = 1e-3;

export function firstDual({ limits }: Group, level = 1): Dual {
  return { multipliers: Float64Array.from(limits, ({ domains }) => (10 * domains.length) / level), level };
}

export function ratesOf({ units, limits, unitCost }: DomainSearch, { multipliers }: Pick<Dual, 'multipliers'>): Rates {
  const weights = zeros(units.studies.length);
  for (const { index, study, maxVariance } of limits) weights[study] += multipliers[index] / maxVariance;
  return { price: unitCost, weights };
}

export function binds({ index }: Limit, { multipliers, level }: Dual): boolean {
  return multipliers[index] * level > BINDING;
}

/** The sum of the group's multipliers, rounded up. */
export function worthOf({ limits }: Group, { multipliers }: Dual): number {
  return sum(limits.map(({ index }) => multipliers[index])) * (1 + ROUNDING_ERROR);
}
