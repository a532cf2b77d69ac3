import { describe, expect, test } from 'vitest';
import { hasShared, readPopulation } from '../support/populations.js';
import { useService } from '../support/service.js';

const lines = hasShared
  ? String(await readPopulation('optima.jsonl'))
      .trim()
      .split('\n')
  : [];

describe.skipIf(!hasShared)('real populations', () => {
  const service = useService();
  const ids = {};
  const datasetOf = async (file) => (ids[file] ??= (await service.upload(await readPopulation(file))).id);

  test('corn in São Paulo has the strata of the paper', async () => {
    const datasetId = await datasetOf('pam2004_corn_SP.csv');
    const run = await service.stratify({ datasetId, sizeColumn: 'harvested_ha', strataCount: 5, sampleSize: 100 });
    expect(run.strata.map((stratum) => stratum.populationSize)).toEqual([405, 128, 31, 16, 6]);
  });

  test.each(lines.map((line) => JSON.parse(line)))('optimum %$: $file', async ({ file, input, expected }) => {
    const run = await service.stratify({ ...input, datasetId: await datasetOf(file), waitSeconds: 90 });
    expect(run.objective.proven).toBe(true);
    expect(run.sampleSize).toBe(expected.sampleSize ?? input.sampleSize);
    const error = Math.abs(run.objective.variance - expected.objectiveVariance);
    expect(error).toBeLessThanOrEqual(1e-8 * expected.objectiveVariance);
  });
});
