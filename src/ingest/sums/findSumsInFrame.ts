import type { Frame } from '../types.js';
import { Amounts, SAMPLE_SIZE } from './Amounts.js';
import { findUnmarkedSums, type UnmarkedSums } from './findUnmarkedSums.js';

/** The rows that are sums in the number columns at these places. It takes typed columns, so that no cell is parsed twice. */
export function findSumsInFrame({ columns, rowCount }: Frame, searched: readonly number[]): UnmarkedSums {
  const sampleSize = Math.min(rowCount, SAMPLE_SIZE);
  const sample = Array.from({ length: sampleSize }, (_, index) => Math.floor((index * rowCount) / sampleSize));
  const amounts = columns.flatMap((column, index) =>
    column.kind === 'NUMBER' && searched.includes(index) ? [new Amounts(index, column.values, sample)] : [],
  );
  return amounts.length > 0 ? findUnmarkedSums(amounts, countUpTo(rowCount)) : { rows: [], isComplete: false };
}

function countUpTo(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}
