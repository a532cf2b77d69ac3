import { counted, formatCount, type Labels, quote, refuse } from '../../base/index.js';
import type { GroupSettings } from '../../request/index.js';
import { applyScope, type Scope } from './applyScope.js';
import { findDomains } from './findDomains.js';
import { checkLength, type Frame } from './Frame.js';
import { Matcher } from './Matcher.js';
import { blanksError, type CheckedNumbers, readNumbers } from './readNumbers.js';
import { type ListedStudy, type ModelledStudy, readStudies } from './readStudies.js';

export interface GroupedUnits {
  /** With their signs. */
  readonly amounts: Float64Array;
  /** Without them under `absoluteSize`, and otherwise the same array. */
  readonly sizes: Float64Array;
  readonly innerSizes: Float64Array | null;
  readonly studies: readonly (ListedStudy | ModelledStudy)[];
  readonly scope: Scope | null;
  /** A lone null where there are no domains. */
  readonly labels: readonly (string | null)[];
  /** Each domain's value in each domain column. */
  readonly values: readonly (readonly string[])[];
  /**
   * For each row twice its domain's index, plus 1 for a certainty unit; −1 for a row left out.
   * Null where every row is in group 0.
   */
  readonly groupOfRow: Int32Array | null;
}

/** Checks the columns and decides, row by row, what does not depend on the boundaries. */
export function groupUnits(frame: Frame, settings: GroupSettings): GroupedUnits {
  const { excludeMissing, takeAllAbove, mustTake } = settings;
  const x = readNumbers(frame.sizes, 'size column', 'sizeColumn');
  const inner = frame.innerSizes ? readNumbers(frame.innerSizes, 'second size column', 'innerSizeColumn') : null;
  const [amounts, sizes] = [x.values, asSizes(x.values, settings)];
  if (inner) checkLength(inner.values, sizes.length, 'innerSizeColumn');
  const studies = readStudies(frame, x, settings);
  const domainColumns = frame.domainColumns ?? [];
  for (const column of domainColumns) checkLength(column, sizes.length, 'domainColumns');
  const scope = settings.scope.length > 0 ? applyScope(frame, amounts, settings.scope) : null;
  const inUse = [
    x,
    inner ?? x,
    ...studies.flatMap((study) => ('values' in study ? [study.values, study.variances ?? x] : [])),
  ];
  const leftOut = markBlanks(new Set(inUse), scope?.isOut ?? null, excludeMissing);

  const innerSizes = inner && asSizes(inner.values, settings);
  const whole = { amounts, sizes, innerSizes, studies, scope, labels: [null], values: [[]], groupOfRow: null };
  if (!leftOut && domainColumns.length + mustTake.length === 0 && takeAllAbove === null) return whole;

  const isLeftOut = leftOut && ((row: number) => leftOut[row] === 1);
  const domains = domainColumns.length > 0 ? findDomains(domainColumns, excludeMissing, isLeftOut) : null;
  const { labels, values } = domains ?? whole;
  const overridden = new Map<string | null, number | null>(
    settings.domainOverrides.map((it) => [it.label, it.takeAllAbove]),
  );
  const thresholds = Float64Array.from(labels, (label) => overridden.get(label) ?? takeAllAbove ?? Infinity);
  const groupOfRow = domains?.domainOfRow ?? new Int32Array(sizes.length);
  if (!domains && leftOut) for (let row = 0; row < leftOut.length; row++) groupOfRow[row] = -leftOut[row];
  markLarge(groupOfRow, sizes, thresholds);
  if (mustTake.length > 0) markCertain(groupOfRow, mustTake, frame.ids ?? null, scope);
  return { ...whole, labels, values, groupOfRow };
}

export function asSizes(values: Float64Array, { absoluteSize }: Pick<GroupSettings, 'absoluteSize'>): Float64Array {
  return absoluteSize ? values.map(Math.abs) : values;
}

/** The rows left out: those out of scope, where a blank does no harm, and those with a blank. Null for none. */
function markBlanks(
  columns: Set<CheckedNumbers>,
  isOut: Uint8Array | null,
  excludeMissing: boolean,
): Uint8Array | null {
  let leftOut = isOut?.slice() ?? null;
  for (const { values, blankCount, name, field } of columns) {
    if (blankCount === 0) continue;
    leftOut ??= new Uint8Array(values.length);
    let [count, firstRow] = [0, 0];
    for (let row = values.length - 1; row >= 0; row--) {
      if (!Number.isNaN(values[row]) || isOut?.[row]) continue;
      leftOut[row] = 1;
      firstRow = row;
      count++;
    }
    if (count > 0 && !excludeMissing) throw blanksError(name, field, count, firstRow);
  }
  return leftOut;
}

/** Turns each row's domain into its group. */
function markLarge(groupOfRow: Int32Array, sizes: Float64Array, thresholds: Float64Array): void {
  for (let row = 0; row < sizes.length; row++) {
    const domain = groupOfRow[row];
    if (domain >= 0) groupOfRow[row] = 2 * domain + (sizes[row] > thresholds[domain] ? 1 : 0);
  }
}

function markCertain(
  groupOfRow: Int32Array,
  mustTake: readonly string[],
  ids: Labels | null,
  scope: Scope | null,
): void {
  if (ids) checkLength(ids, groupOfRow.length, 'mustTake');
  const { length } = groupOfRow;
  // Unlike the values of a scope, ids that are numbers are matched as written.
  const texts = ids && 'placesIn' in ids ? ids : { length, at: (row: number) => String(ids ? ids.at(row) : row + 1) };
  const wanted = new Matcher(mustTake, texts);
  for (let row = 0; row < length; row++) {
    if (!wanted.has(row)) continue;
    if (groupOfRow[row] < 0) {
      const id = String(texts.at(row));
      const cause = scope?.isOut[row] ? 'does not meet scope' : 'is blank in a column in use';
      const message = `Unit ${quote(id)} ${cause}, so it is left out and cannot be taken.`;
      throw refuse('mustTake', message, { id, row: row + 1 });
    }
    groupOfRow[row] |= 1;
  }
  const unseen = wanted.unseen();
  if (unseen.length === 0) return;
  const [first] = unseen;
  const others = unseen.length > 1 ? `, nor ${counted(unseen.length - 1, 'other id')} in mustTake` : '';
  const hint = ids ? 'Ids are matched as written' : `Ids are the row numbers, 1 to ${formatCount(groupOfRow.length)}`;
  throw refuse('mustTake', `No unit has the id ${quote(first)}${others}. ${hint}.`, {
    id: first,
    count: unseen.length,
  });
}
