import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { frameFromColumns } from './frame/frameFromColumns.js';
import { damaged } from './messages.js';
import type { ReadOptions } from './readOptions.js';
import type { FrameFile } from './types.js';

export async function readFrameFile(
  path: string,
  options: ReadOptions = {},
  onProgress?: (fraction: number) => void,
): Promise<FrameFile> {
  let records: string[][];
  try {
    records = parse(await readFile(path), { bom: true, skip_empty_lines: true });
  } catch (error) {
    throw damaged('file', error);
  }
  const [names = [], ...rows] = records;
  const columns = names.map((name, index) => {
    const texts = rows.map((row) => row[index]);
    const isNumber = name !== options.idColumn && texts.every((text) => Number.isFinite(Number(text)));
    return isNumber ? { name, numbers: texts.map((text) => (text === '' ? null : Number(text))) } : { name, texts };
  });
  onProgress?.(1);
  return {
    frame: frameFromColumns({ columns, idColumn: options.idColumn }),
    reading: {
      format: 'DELIMITED',
      gzipped: false,
      encoding: 'utf-8',
      delimiter: ',',
      decimal: '.',
      sheet: null,
      headerRow: 1,
      skippedRows: 0,
    },
    warnings: [],
  };
}
