import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { packagePath } from '../../src/packagePath.js';

/** Real populations lie beside the project, under other people's licences. Tests of them are skipped elsewhere. */
export const SHARED = packagePath('../shared');
export const hasShared = existsSync(SHARED);

export const readPopulation = (name: string) => readFile(`${SHARED}/populations/${name}`);

export const FIRMS = packagePath('examples/firms.csv');

export const G = [1, 2, 3, 4, 6, 9, 14, 22, 40, 75, 160, 400];

/** Seeded lognormal(5, 1.5) values. */
export function lognormals(count: number, seed = 1) {
  let state = seed;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Array.from({ length: count }, () => Math.exp(5 + 1.5 * normal()));
}

/** Stores a frame and gives a request whose search only its time limit ends: many strata, and Y unrelated to X. */
export async function endlessRequest(api) {
  const columns = [
    { name: 'x', numbers: lognormals(50_000, 1) },
    { name: 'y', numbers: lognormals(50_000, 2).map(Math.log) },
  ];
  return {
    datasetId: await api.createDataset({ columns }),
    sizeColumn: 'x',
    studyColumn: 'y',
    allocation: 'OPTIMAL',
    strataCount: 50,
    sampleSize: 1000,
    timeLimitSeconds: 600,
    waitSeconds: 0,
  };
}
