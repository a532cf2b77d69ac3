import { toFrame } from './columns/toFrame.js';
import { readTable } from './formats/readTable.js';
import type { ReadOptions } from './readOptions.js';
import { leaveOutRows } from './rows/leaveOutRows.js';
import type { Threading } from './threads/Threading.js';
import type { FrameFile } from './types.js';

export interface ReadControl extends Threading {
  /** Gets a rising fraction, about once for each percent, and 1 at the end. */
  readonly onProgress?: (fraction: number) => void;
  /**
   * The columns that will be used, if not all. The others are read as ever, since the frame's digest holds them too,
   * but are not searched for what may deserve a warning.
   */
  readonly needed?: readonly string[] | undefined;
}

/** The share of the time that passes before the columns are typed. */
const READING_SHARE = 0.9;

const FIRST_ROW_COUNT = 20;

/**
 * Reads a frame from a file of any supported format, or throws an InputError that says why not. Only the first of the
 * three steps depends on the format, which is why the same content gives the same frame in each.
 */
export async function readFrameFile(
  path: string,
  options: ReadOptions = {},
  { onProgress, needed, ...threading }: ReadControl = {},
): Promise<FrameFile> {
  let reported = 0;
  const report = (fraction: number) => {
    if (fraction < reported + 0.01) return;
    reported = fraction;
    onProgress?.(READING_SHARE * Math.min(fraction, 1));
  };
  const table = await readTable(path, options, report, threading);
  const warnings = [...table.warnings];
  const { names, headerRow, skippedRows, leftOut } = leaveOutRows(table, options, warnings);
  const { frame, decimal, aside } = toFrame({ ...table, names }, options, needed, warnings);
  onProgress?.(1);

  const { format, gzipped = false, encoding = null, delimiter = null, sheet = null } = table.reading;
  return {
    frame,
    reading: { format, gzipped, encoding, delimiter, decimal, sheet, headerRow, skippedRows },
    warnings,
    leftOut,
    firstRows: [...table.grid.positions.subarray(0, Math.min(frame.rowCount, FIRST_ROW_COUNT))],
    ...(aside && { aside }),
  };
}
