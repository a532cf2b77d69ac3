import { startOf } from '../frame/TextBuilder.js';
import type { Cells } from '../table/Cells.js';

const ZERO = 0x30;
const NINE = 0x39;

/** The first cell that would lose something as a number: its leading zeros, or digits among whole numbers. */
export function findCode(cells: Cells, values: Float64Array): { row: number; loss: string } | null {
  const { bytes, ends } = cells.texts;
  let firstLong = -1;
  for (let row = 0; row < cells.length; row++) {
    const start = startOf(ends, row);
    if (ends[row] - start > 1 && bytes[start] === ZERO && bytes[start + 1] >= ZERO && bytes[start + 1] <= NINE) {
      return { row, loss: 'its leading zeros' };
    }
    if (firstLong < 0 && Math.abs(values[row]) > Number.MAX_SAFE_INTEGER) {
      const text = cells.texts.at(row);
      if (/^-?\d+$/.test(text) && text !== String(values[row])) firstLong = row;
    }
  }
  return firstLong < 0 || hasFractions(values) ? null : { row: firstLong, loss: 'its last digits' };
}

export function hasFractions(values: Float64Array): boolean {
  return values.some((value) => Math.abs(value % 1) > 0);
}
