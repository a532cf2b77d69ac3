import type { DatasetContent } from '../../catalog/datasets/storeDataset.js';
import {
  describeFrame,
  frameFromColumns,
  type FrameInput,
  readFrameFile,
  type ReadOptions,
} from '../../ingest/index.js';

export async function contentOfFile(path: string, options: ReadOptions): Promise<DatasetContent> {
  const file = await readFrameFile(path, options);
  return { ...file, ...describeFrame(file.frame) };
}

export function contentOfColumns(input: FrameInput): DatasetContent {
  const frame = frameFromColumns(input);
  return { frame, reading: null, warnings: [], ...describeFrame(frame) };
}
