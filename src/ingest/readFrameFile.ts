import { readTable } from './formats/readTable.js';
import type { ReadOptions } from './readOptions.js';
import { toFrameFile } from './table/toFrameFile.js';
import type { FrameFile } from './types.js';

/** The share of the time that passes before the columns are typed. */
const READING_SHARE = 0.9;

/**
 * Reads a frame from a file of any supported format, or throws an InputError that says why not.
 * `onProgress` gets a rising fraction, about once for each percent, and 1 at the end.
 */
export async function readFrameFile(
  path: string,
  options: ReadOptions = {},
  onProgress?: (fraction: number) => void,
): Promise<FrameFile> {
  let reported = 0;
  const table = await readTable(path, options, (fraction) => {
    if (fraction < reported + 0.01) return;
    reported = fraction;
    onProgress?.(READING_SHARE * Math.min(fraction, 1));
  });
  const frameFile = toFrameFile(table, options);
  onProgress?.(1);
  return frameFile;
}
