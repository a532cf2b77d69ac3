import type { Options } from '../forms/fields.js';
import type { ColumnFragment, DatasetFragment } from '../generated/operations.js';

export function numberColumns({ columns }: DatasetFragment): ColumnFragment[] {
  return columns.filter(({ summary }) => summary !== null);
}

/** A menu of columns, after an entry for choosing none if `none` is given. */
export function columnOptions(columns: readonly ColumnFragment[], none?: string): Options {
  const options = columns.map(({ name }) => [name, name] as const);
  return none === undefined ? options : [['', none], ...options];
}
