import { InputError } from '../InputError.js';
import type { Units } from '../types.js';
import { groupUnits, type GroupSettings } from './groupUnits.js';
import { sortColumns, type SortedColumns } from './sortColumns.js';
import { splitByGroup } from './splitByGroup.js';
import { totalOf } from './totalOf.js';

/** About what a domain's objects take beside its arrays. */
const DOMAIN_BYTES = 2000;

/** The whole population, where there are no domains. */
export interface PreparedDomain {
  readonly label: string | null;
  /** The units to stratify. */
  readonly units: SortedColumns;
  /** The units of `takeAllAbove` and `mustTake`. */
  readonly certain: SortedColumns;
  /** Of the study values of both. */
  readonly total: number;
}

/**
 * A frame checked and sorted once, to be solved for any settings with the same `preparationKey`. It is plain data
 * that nothing writes to, so threads can share it.
 */
export interface PreparedUnits {
  readonly domains: readonly PreparedDomain[];
  readonly excludedCount: number;
  readonly studyIsSize: boolean;
  readonly byteLength: number;
}

export function prepareUnits(units: Units, settings: GroupSettings): PreparedUnits {
  const { sizes, study, labels, groupOfRow } = groupUnits(units, settings);
  const split = (values: Float64Array) =>
    groupOfRow ? splitByGroup(values, groupOfRow, 2 * labels.length) : [values, new Float64Array(0)];
  const sizeGroups = split(sizes);
  const studyGroups = study === sizes ? sizeGroups : split(study);
  const groups = sizeGroups.map((values, group) => sortColumns(values, studyGroups[group]));

  const count = groups.reduce((sum, group) => sum + group.sizes.length, 0);
  if (count === 0) {
    const cause = sizes.length === 0 ? 'There are no units' : 'Every row is blank in a column in use';
    throw new InputError('BAD_USER_INPUT', 'sizeColumn', `${cause}, so there is nothing to stratify.`);
  }
  return {
    domains: labels.map((label, index) => {
      const [sorted, certain] = groups.slice(2 * index, 2 * index + 2);
      return {
        label,
        units: sorted,
        certain,
        total: totalOf([sorted.study ?? sorted.sizes, certain.study ?? certain.sizes]),
      };
    }),
    excludedCount: sizes.length - count,
    studyIsSize: study === sizes,
    byteLength: groups.reduce((sum, group) => sum + bytesOf(group), labels.length * DOMAIN_BYTES),
  };
}

/** Equal for settings that can share one preparation of the same columns. */
export function preparationKey({ excludeMissing, takeAllAbove, mustTake }: GroupSettings): string {
  return JSON.stringify([excludeMissing, takeAllAbove, mustTake]);
}

function bytesOf({ sizes, study, momentNodes }: SortedColumns): number {
  return sizes.byteLength + (study?.byteLength ?? 0) + momentNodes.byteLength;
}
