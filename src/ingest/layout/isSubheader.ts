import { filledCells, isLabel, type Row } from './Row.js';
import type { Shape } from './Shape.js';

/** Whether the row under a header gives units of measure or a second name for each column. */
export function isSubheader(row: Row, shape: Shape): boolean {
  if (shape.hasNumbers(row)) return false;
  const filled = filledCells(row);
  if (filled.every((cell) => /^[([].*[)\]]$|^[-=+ ]{3,}$/.test(String(cell)))) return true;
  if (shape.width === 1) return false;

  const amounts = shape.amountsOf(row).filter((cell) => cell !== '');
  const labels = amounts.filter(isLabel);
  // A first unit may have its amounts withheld, as "c" or "<5" in each column.
  const hasNames = new Set(labels).size > 1 && labels.some((label) => /^\p{L}\p{L}/u.test(String(label)));
  const hasTextColumns = shape.numberColumns.length < shape.width;
  return (
    hasNames ||
    filled.every((cell) => cell === '-') ||
    (amounts.length === filled.length && (labels.length > 0 || hasTextColumns))
  );
}
