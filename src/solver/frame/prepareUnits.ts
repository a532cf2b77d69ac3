import { CompensatedSum, counted, formatCount, refuse, totalOf } from '../../base/index.js';
import { type GroupSettings, optionsWhere } from '../../request/index.js';
import { predict } from '../model/predict.js';
import { settleModel } from '../model/settleModel.js';
import { type Grid, placeInGrid } from '../nested/Grid.js';
import type { DesignWarning, Fit, Model, OutOfScope } from '../types.js';
import { cutValuesOf, rowValuesOf } from './cutValues.js';
import type { Frame } from './Frame.js';
import { groupLimits } from './groupLimits.js';
import { groupUnits } from './groupUnits.js';
import { variablesOf } from './readStudies.js';
import { ColumnSorter, indexStudy, type SortedColumns } from './sortColumns.js';

/**
 * A frame checked and sorted once, to be solved for any settings with the same `preparationKey`. It is plain data
 * that nothing writes to, so threads can share it. Group 2d has domain d's units to stratify, and group 2d + 1 those of
 * `takeAllAbove` and `mustTake`.
 */
export interface PreparedUnits extends SortedColumns {
  /** A lone null where there are no domains. */
  readonly labels: readonly (string | null)[];
  /** Each domain's value in each domain column. */
  readonly domainValues: readonly (readonly string[])[];
  readonly domainNames: readonly string[];
  /** For each study variable, its total in each domain. */
  readonly totals: readonly Float64Array[];
  /** With a second size, `sizes` are the numbers of this grid's cells. */
  readonly grid: Grid | null;
  /** For each study variable its model, if it has one. */
  readonly models: readonly (Model | null)[];
  readonly fits: readonly Fit[];
  readonly excludedCount: number;
  readonly excludedSizeTotal: number;
  readonly outOfScope: OutOfScope | null;
  readonly warnings: readonly DesignWarning[];
}

interface Preparing {
  /** Is called between steps, and may throw to end the work. */
  readonly check?: (() => void) | undefined;
  /** Whether to sort into shared memory, which spares a copy where other threads are to read the units. */
  readonly isShared?: boolean;
}

export function prepareUnits(
  frame: Frame,
  settings: GroupSettings,
  { check, isShared }: Preparing = {},
): PreparedUnits {
  const units = groupUnits(frame, settings);
  const { amounts, sizes, innerSizes, scope, labels, groupOfRow } = units;
  const excluded = excludedOf(amounts, groupOfRow);
  if (excluded.length === sizes.length) {
    const cause = sizes.length === 0 ? 'There are no units' : 'Every row is blank in a column in use';
    throw refuse('sizeColumn', `${cause}, so there is nothing to stratify.`);
  }

  const outCount = scope?.outOfScope.count ?? 0;
  groupLimits({ domainValues: units.values, domainNames: frame.domainNames ?? [] }, settings.targets);
  const population = { frame, units, settings };
  const settled = units.studies.map((study) => {
    check?.();
    return 'model' in study ? settleModel(study, population) : null;
  });
  const rowsOf = (index: number) => rowValuesOf(units.studies[index], population, settled[index]);
  const cutValues = cutValuesOf(population, (_, index) => rowsOf(index).values);
  const nesting = innerSizes && placeInGrid(cutValues, innerSizes, groupOfRow, settings.boundaryDigits ?? 1);
  const keys = nesting?.cells ?? cutValues;
  const sorter = new ColumnSorter(keys, groupOfRow, 2 * labels.length, isShared);
  const { starts } = sorter;

  // A plain curve is worked out from the sorted sizes, which saves sorting it.
  const plain = settled.map((it) => (it && !it.rows && keys === sizes ? it.model : null));
  const listed = plain.map((model, index) => {
    check?.();
    if (model) return null;
    const { values, variances, expected } = rowsOf(index);
    const [sortedVariances, sortedExpected] = [variances, expected].map((it) => (it ? sorter.sort(it) : null));
    return { values: sorter.sort(values), variances: sortedVariances, expected: sortedExpected };
  });
  const sorted = { starts, amounts: sorter.sort(amounts), sizes: sorter.sort(keys) };
  const studies = plain.map((model, index) => {
    const { values, variances } = listed[index] ?? predict(model as Model, sorted.sizes);
    return indexStudy(values, variances, sorted, isShared);
  });
  const expected = studies.map((study, index) =>
    listed[index]?.expected ? indexStudy(study.values, listed[index].expected, sorted, isShared) : study,
  );
  return {
    ...sorted,
    studies,
    labels,
    domainValues: units.values,
    domainNames: frame.domainNames ?? [],
    totals: studies.map(({ values }) => totalsOf(values, starts)),
    grid: nesting?.grid ?? null,
    expected: expected.some((study, index) => study !== studies[index]) ? expected : null,
    models: settled.map((it) => it?.model ?? null),
    fits: settled.flatMap((it) => it?.fit ?? []),
    excludedCount: excluded.length,
    excludedSizeTotal: totalOf([excluded]),
    outOfScope: scope?.outOfScope ?? null,
    warnings: [
      ...warnOfBlanks(excluded.length - outCount, sizes.length - outCount),
      ...(scope?.warnings ?? []),
      ...settled.flatMap((it) => it?.warnings ?? []),
    ],
  };
}

function totalsOf(values: Float64Array, starts: Int32Array): Float64Array {
  const totals = new Float64Array((starts.length - 1) / 2);
  for (let at = 0; at < totals.length; at++)
    totals[at] = new CompensatedSum().add(values, starts[2 * at], starts[2 * at + 2]).total;
  return totals;
}

/** The sizes of the rows that are left out, with 0 for a blank. */
function excludedOf(amounts: Float64Array, groupOfRow: Int32Array | null): Float64Array {
  if (!groupOfRow?.includes(-1)) return new Float64Array(0);
  const sizes = new Float64Array(amounts.length);
  let count = 0;
  for (let row = 0; row < amounts.length; row++) if (groupOfRow[row] < 0) sizes[count++] = amounts[row] || 0;
  return sizes.subarray(0, count);
}

/** Where over a tenth of the rows in scope are left out for a blank. */
function warnOfBlanks(blankCount: number, rowCount: number): DesignWarning[] {
  if (10 * blankCount <= rowCount) return [];
  const share = Math.floor((100 * blankCount) / rowCount);
  const message = `A blank leaves out ${formatCount(blankCount)} of ${counted(rowCount, 'row')} (${share}%), so the design and its CV are for the others only. Where the study column is blank, a model fitted to it keeps them in.`;
  return [{ code: 'MANY_BLANKS', message, details: { field: 'excludeMissing', blankCount, rowCount } }];
}

/** Deeply equal for settings that can share one preparation of the same columns. */
export function preparationKey(settings: GroupSettings, isNested: boolean): object {
  const { domainOverrides, targets } = settings;
  // Of these two, only a part matters.
  const thresholds = domainOverrides.flatMap((it) => (it.takeAllAbove === null ? [] : [it.label, it.takeAllAbove]));
  const options = optionsWhere(({ prepares }) => prepares).map(
    ([name]) => [name, settings[name as keyof GroupSettings]] as const,
  );
  return {
    ...Object.fromEntries(options),
    domainOverrides: thresholds,
    targets: variablesOf(targets),
    boundaryDigits: isNested && settings.boundaryDigits,
  };
}
