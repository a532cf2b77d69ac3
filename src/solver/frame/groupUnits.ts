import { InputError } from '../InputError.js';
import { counted, formatCount, quote } from '../text.js';
import type { Labels, Settings, Units } from '../types.js';
import { findDomains } from './findDomains.js';
import { blanksError, readNumbers } from './readNumbers.js';

export type GroupSettings = Pick<Settings, 'excludeMissing' | 'takeAllAbove' | 'mustTake'>;

export interface GroupedUnits {
  readonly sizes: Float64Array;
  /** The same array as `sizes` where the size is the study value. */
  readonly study: Float64Array;
  /** A lone null where there are no domains. */
  readonly labels: readonly (string | null)[];
  /**
   * For each row twice its domain's index, plus 1 for a certainty unit; −1 for a row left out.
   * Null where every row is in group 0.
   */
  readonly groupOfRow: Int32Array | null;
}

/** Checks the columns and decides, row by row, what does not depend on the boundaries. */
export function groupUnits(units: Units, { excludeMissing, takeAllAbove, mustTake }: GroupSettings): GroupedUnits {
  const read = (numbers: Units['sizes'], name: string, field: string) => {
    const checked = readNumbers(numbers, name, field);
    if (checked.blankCount === 0 || excludeMissing) return checked;
    throw blanksError(name, field, checked.blankCount, checked.values.findIndex(Number.isNaN));
  };
  const x = read(units.sizes, 'size column', 'sizeColumn');
  const y = units.study && units.study !== units.sizes ? read(units.study, 'study column', 'studyColumn') : x;
  const [sizes, study] = [x.values, y.values];
  const domainColumns = units.domainColumns ?? [];
  checkLength(study, sizes.length, 'studyColumn');
  for (const column of domainColumns) checkLength(column, sizes.length, 'domainColumns');

  const isPlain = x.blankCount + y.blankCount + domainColumns.length + mustTake.length === 0 && takeAllAbove === null;
  if (isPlain) return { sizes, study, labels: [null], groupOfRow: null };

  const isBlank = (row: number) => Number.isNaN(sizes[row]) || Number.isNaN(study[row]);
  const domains = domainColumns.length > 0 ? findDomains(domainColumns, excludeMissing, isBlank) : null;
  const groupOfRow = new Int32Array(sizes.length);
  const threshold = takeAllAbove ?? Infinity;
  for (let row = 0; row < sizes.length; row++) {
    const domain = domains ? domains.domainOfRow[row] : isBlank(row) ? -1 : 0;
    groupOfRow[row] = domain < 0 ? -1 : 2 * domain + (sizes[row] > threshold ? 1 : 0);
  }
  if (mustTake.length > 0) markCertain(groupOfRow, mustTake, units.ids ?? null);
  return { sizes, study, labels: domains?.labels ?? [null], groupOfRow };
}

function markCertain(groupOfRow: Int32Array, mustTake: readonly string[], ids: Labels | null): void {
  if (ids) checkLength(ids, groupOfRow.length, 'mustTake');
  const wanted = new Set(mustTake);
  const unseen = new Set(mustTake);
  for (let row = 0; row < groupOfRow.length; row++) {
    const id = String(ids ? ids.at(row) : row + 1);
    if (!wanted.has(id)) continue;
    if (groupOfRow[row] < 0) {
      const message = `Unit ${quote(id)} is blank in a column in use, so it is left out and cannot be taken.`;
      throw new InputError('BAD_USER_INPUT', 'mustTake', message);
    }
    groupOfRow[row] |= 1;
    unseen.delete(id);
  }
  if (unseen.size === 0) return;
  const [first] = unseen;
  const others = unseen.size > 1 ? `, nor ${counted(unseen.size - 1, 'other id')} in mustTake` : '';
  const hint = ids ? 'Ids are matched as written' : `Ids are the row numbers, 1 to ${formatCount(groupOfRow.length)}`;
  throw new InputError('BAD_USER_INPUT', 'mustTake', `No unit has the id ${quote(first)}${others}. ${hint}.`);
}

function checkLength(column: { readonly length: number }, rowCount: number, field: string): void {
  if (column.length === rowCount) return;
  const message = `There are ${counted(rowCount, 'size')}, but ${field} has ${counted(column.length, 'value')}. Give one for each unit.`;
  throw new InputError('BAD_USER_INPUT', field, message);
}
