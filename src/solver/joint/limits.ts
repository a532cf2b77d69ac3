import { CompensatedSum, type Details, quote, refuse } from '../../base/index.js';
import type { Target } from '../../request/index.js';
import { varianceFor } from '../design/planRequest.js';
import { groupLimits } from '../frame/groupLimits.js';
import type { PreparedUnits } from '../frame/prepareUnits.js';
import { variablesOf } from '../frame/readStudies.js';

/** What one target asks of one group of domains. */
export interface Limit {
  /** Its place among all limits, and that of its target, from 0. */
  readonly index: number;
  readonly target: number;
  /** Null for the whole population. */
  readonly label: string | null;
  readonly cv: number;
  /** The index of its study variable, and of each of its domains. */
  readonly study: number;
  readonly domains: readonly number[];
  readonly total: number;
  readonly maxVariance: number;
}

/** Target by target, and within one in the order of the groups' values. Each domain is in one limit of each target. */
export function limitsOf(prepared: PreparedUnits, targets: readonly Target[]): Limit[] {
  const groupings = groupLimits(prepared, targets);
  const { studyOfTarget } = variablesOf(targets);
  let index = 0;
  return groupings.flatMap((groups, target) => {
    const study = studyOfTarget[target];
    const overrides = new Map<string | null, number>(targets[target].overrides.map(({ label, cv }) => [label, cv]));
    return groups.map(({ label, domains }) => {
      const total = domains.reduce(
        (sum, at) => sum.add(prepared.totals[study], at, at + 1),
        new CompensatedSum(),
      ).total;
      const cv = overrides.get(label) ?? targets[target].cv;
      const limit = { index: index++, target, label, cv, study, domains, total, maxVariance: varianceFor(cv, total) };
      if (limit.maxVariance > 1e-250) return limit;
      const cause = total === 0 ? 'Its values sum to 0, so their total has no CV.' : 'Its CV is too small to plan for.';
      throw refuse(
        'targets',
        `${nameOf(limit)}: ${cause} Leave the target out, or those units with scope.`,
        placeOf(limit),
      );
    });
  });
}

/** Such as `Target 2, "North"`. */
export function nameOf({ target, label }: Limit): string {
  return `Target ${target + 1}${label === null ? '' : `, ${quote(label)}`}`;
}

/** For an error's details. */
export function placeOf({ target, label }: Limit): Details {
  return { position: target + 1, label };
}
