import { loadNumbers } from '../../catalog/datasets/loadNumbers.js';
import { InputError } from '../../solver/index.js';
import type { Services } from '../Services.js';
import { inTurn } from '../turns.js';
import type { BinCounts, Scale } from './countBins.js';

const MAX_BINS = 500;

export async function histogramOf(
  { db, recall, threads }: Services,
  datasetId: string,
  { column, binCount, scale }: { column: string; binCount: number; scale: Scale },
): Promise<BinCounts & { column: string; scale: Scale }> {
  if (binCount < 1 || binCount > MAX_BINS) {
    const code = binCount < 1 ? 'BAD_USER_INPUT' : 'LIMIT_EXCEEDED';
    throw new InputError(code, 'binCount', `binCount must be from 1 to ${MAX_BINS}, not ${binCount}.`);
  }
  return inTurn(async () => {
    const { name, values } = await loadNumbers(db, await recall.layout(datasetId, 'id'), column, 'column');
    return { column: name, scale, ...(await threads.run('countBins', values, binCount, scale)) };
  });
}
