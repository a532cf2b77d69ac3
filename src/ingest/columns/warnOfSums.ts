import { listSome } from '../messages.js';
import type { UnmarkedSums } from '../sums/findUnmarkedSums.js';
import { addingReason, addingRows, hasRow } from '../RowSet.js';
import type { Column, Warning } from '../types.js';
import type { Typing } from './Typing.js';

/** The places of the columns in which to look for rows that look like units but are sums. */
export function columnsForSums(columns: readonly Column[], { options, warnings, isNeeded }: Typing): number[] {
  // Totals that were kept on request would be found again, and those in doubt spoil the other sums.
  const areKept = options.keepRows?.reasons.some((reason) => reason === 'total' || reason === 'sum');
  if (areKept || warnings.some(({ code }) => code === 'POSSIBLE_TOTAL_ROW')) return [];
  return [...columns.keys()].filter((index) => isNeeded(columns[index].name));
}

export function warnOfSums(
  { rows: sums, isComplete }: UnmarkedSums,
  { options, placeOf, positionOf }: Typing,
): Warning[] {
  const rows = sums.filter((row) => !hasRow(options.keepRows, positionOf(row)));
  if (rows.length === 0) return [];

  const listed = rows.map(positionOf);
  const isAsked = options.skipRows?.reasons.includes('sum') === true;
  // By the word, the next reading can say again that the sums leave rows unexplained.
  const skipping =
    isComplete || isAsked
      ? addingRows(options, 'skipRows', listed, isAsked ? [] : ['sum'])
      : addingReason(options, 'skipRows', 'sum');
  const message =
    `Kept as a unit, although ${listSome(rows, placeOf)} ${rows.length > 1 ? 'each equal' : 'equals'} the sum of other rows. ` +
    'List such rows in skipRows if they are totals, or else in keepRows. There the word sum stands for them all.';
  const remedies = [...skipping, ...addingRows(options, 'keepRows', listed, ['sum'])];
  return [{ code: 'POSSIBLE_TOTAL_ROW', message, remedies }];
}
