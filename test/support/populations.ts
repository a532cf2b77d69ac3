import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { packagePath } from '../../src/packagePath.js';
import { population } from './synthetic.js';
import { ENDLESS_COLUMN } from './dozeWhenEndless.js';

/** Real populations lie beside the project, under other people's licences. Tests of them are skipped elsewhere. */
export const SHARED = packagePath('../shared');
export const hasShared = existsSync(SHARED);

export const readPopulation = (name: string) => readFile(`${SHARED}/populations/${name}`);

export const FIRMS = packagePath('examples/firms.csv');

/** The skewed list of the design cases. */
export const G = Object.freeze([1, 2, 3, 4, 6, 9, 14, 22, 40, 75, 160, 400]);

/** Seeded lognormal(5, 1.5) values. */
export const lognormals = (count: number, seed = 1) => population('lognormal', count, seed).sizes;

let endlessFrame;

function writeEndlessFrame() {
  const y = lognormals(50_000, 2).map(Math.log);
  const rows = lognormals(50_000, 1).map((x, row) => `${x},${y[row]}`);
  return Buffer.from(`x,${ENDLESS_COLUMN}\n${rows.join('\n')}`);
}

/** Stores a frame and gives a request whose search only its time limit ends: many strata, and Y unrelated to X. */
export async function endlessRequest(api) {
  return {
    datasetId: (await api.upload((endlessFrame ??= writeEndlessFrame()))).id,
    sizeColumn: 'x',
    studyColumn: ENDLESS_COLUMN,
    allocation: 'OPTIMAL',
    strataCount: 50,
    sampleSize: 1000,
    timeLimitSeconds: 600,
    waitSeconds: 0,
  };
}
