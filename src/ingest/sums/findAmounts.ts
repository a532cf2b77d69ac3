import type { NumberRules } from '../numbers/NumberReader.js';
import { sampleNumbers } from '../numbers/readNumbers.js';
import type { Grid } from '../table/Grid.js';
import { Amounts } from './Amounts.js';

/** A column whose decimal mark is open is there twice. */
export function findAmounts(grid: Grid, options: NumberRules, isUnit: (row: number) => boolean): Amounts[] {
  return grid.columns.flatMap((cells, column) => {
    const { looksLikeNumbers, readers, rows } = sampleNumbers(cells, { ...options, dropsFlags: true }, isUnit);
    return looksLikeNumbers
      ? readers.map((reader) => new Amounts(column, new Float64Array(grid.rowCount), rows, reader))
      : [];
  });
}
