import { mayLabelTotal } from '../totals/totalLabels.js';
import { countWords, filledCells, isLabel, type Row } from './Row.js';
import type { Shape } from './Shape.js';

const NOTE_OPENING =
  /^(?:[#*†©] |[*†©]\p{L}|```|\(?[\d,.]+ (?:rows?|records?)\b|(?:sources?|notes?|quelle|fonte|fuente|bron|källa|notas?|hinweis|anmerkung) ?[:\d])/iu;

/**
 * Where the notes begin among the last rows of a file: at the length of `rows` if there are none.
 * `lineLength` is the number of cells on a whole line, where the format has such a thing.
 */
export function findNotes(rows: readonly Row[], shape: Shape, lineLength: number | null): number {
  let start = rows.length;
  rows.forEach((row, index) => {
    const isSetApart = row.followsBlank || start < index;
    if (!isNote(row, shape, isSetApart, lineLength)) start = rows.length;
    else if (start > index) start = index;
  });
  return start;
}

/** A last unit whose amounts are blank or mistyped must not pass for a note, so each rule wants a second sign. */
function isNote(row: Row, shape: Shape, isSetApart: boolean, lineLength: number | null): boolean {
  const filled = filledCells(row);
  const opening = String(filled[0]);
  const isAlone = filled.length === 1;
  const isCutShort = lineLength !== null && row.cells.length < lineLength;
  const opensWith = (pattern: RegExp) => pattern.test(opening) && !shape.usuallyOpensWith(pattern);
  if (shape.hasNumbers(row)) {
    if (!isLabel(opening) || mayLabelTotal(opening)) return false;
    const isCaption = opensWith(/\p{L}:(?: |$)/u) || (shape.hasLabels(row) && countWords(opening) > 2);
    return isCaption && (isSetApart || opensWith(NOTE_OPENING));
  }
  if (opensWith(NOTE_OPENING)) return true;
  if (!isLabel(opening) || shape.numberColumns.length === 0)
    return isSetApart && isAlone && shape.width > 1 && isCutShort;
  if (shape.width === 1) return (isSetApart && !/^\d\S*$/.test(opening)) || /^\p{L}.* .*\p{L}{2}|: /u.test(opening);

  const isAmongNumbers = shape.numberColumns.includes(row.cells.indexOf(filled[0]));
  const isProse = opening.includes(': ') || countWords(opening) > 4;
  if (isAlone) return isSetApart || isCutShort || isAmongNumbers || isProse;
  return isProse ? isSetApart || shape.hasLabels(row) : isSetApart && (shape.hasLabels(row) || !shape.isFull(row));
}
