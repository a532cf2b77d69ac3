import type { Notice } from '../base/index.js';

export interface NumberColumn {
  readonly name: string;
  readonly kind: 'NUMBER';
  /** NaN is a blank. No value is infinite or minus zero. */
  readonly values: Float64Array;
}

/** Row i is the UTF-8 text in `bytes` from `ends[i - 1]` (or 0) up to `ends[i]`. The empty text is a blank. */
export interface TextColumn {
  readonly name: string;
  readonly kind: 'TEXT';
  readonly bytes: Uint8Array;
  readonly ends: Uint32Array;
  /** Set where the column looks meant as numbers: why it is not, such as the row and the cell at fault. */
  readonly notNumberBecause: string | null;
}

export type Column = NumberColumn | TextColumn;

/** A population as typed columns of equal length, with distinct names. */
export interface Frame {
  readonly rowCount: number;
  readonly columns: readonly Column[];
  /** Names a text column without blanks or repeats. */
  readonly idColumn: string | null;
}

/** What was decided about a file. A field that the format lacks is null. */
export interface Reading {
  readonly format: 'DELIMITED' | 'XLSX' | 'PARQUET' | 'JSON' | 'JSON_LINES' | 'SAS' | 'STATA' | 'SPSS';
  readonly gzipped: boolean;
  readonly encoding: string | null;
  readonly delimiter: string | null;
  readonly decimal: string | null;
  readonly sheet: string | null;
  /** The header's line or sheet row, from 1; null where there is none. */
  readonly headerRow: number | null;
  /** Titles, notes, blank rows and total rows that are not units. */
  readonly skippedRows: number;
}

/** An option and its whole new value, as a query string or a command line takes it. The empty value unsets it. */
export interface Remedy {
  readonly option: string;
  readonly value: string;
}

export interface Warning extends Notice {
  /** Alternatives, any one of which settles the matter. Absent where only a change to the file does. */
  readonly remedies?: readonly Remedy[];
}

/**
 * The kinds of row that `skipRows` and `keepRows` can name. `rows/RULES.ts` has the rule for each but the last three,
 * which are lines of a delimited file with too many cells, too few, or a cell that looks like several rows.
 */
export const OWN_REASONS = [
  'hidden',
  'blank',
  'divider',
  'title',
  'subheader',
  'repeat',
  'note',
  'total',
  'statistic',
  'heading',
  'doubtful',
  'sum',
  'long',
  'short',
  'multiline',
] as const;

export type Reason = (typeof OWN_REASONS)[number] | 'requested';

export interface LeftOutRow {
  /** Its line, sheet row or record, from 1. */
  readonly row: number;
  readonly reason: Reason;
  /** Its cells, cut short where they are long. */
  readonly text: string;
  /** What keeps it as a unit. */
  readonly remedy: Remedy;
}

export interface FrameFile {
  readonly frame: Frame;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
  /** The first of the rows that `reading.skippedRows` counts. Where there are too many, each reason has its share. */
  readonly leftOut: readonly LeftOutRow[];
  /** The line, sheet row or record of each of the first units. */
  readonly firstRows: readonly number[];
  /** Where a helper is still at work on a large frame: its digest, and the last of the warnings. */
  readonly aside?: Promise<{ readonly digest: string; readonly warnings: readonly Warning[] }> | undefined;
}
