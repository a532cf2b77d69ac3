import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { stratify } from '../../src/solver/index.js';
import { hasShared, readPopulation } from '../support/populations.js';

it.skipIf(!hasShared)("is beaten by none of the runs of Kozak's search, on that search's own terms", async () => {
  const lines = String(await readPopulation('kozak.jsonl'))
    .trim()
    .split('\n');
  const tables = new Map();
  expect(lines).toHaveLength(162);
  for (const line of lines) {
    const { file, sizeColumn, kozak, ...request } = JSON.parse(line);
    if (!tables.has(file)) tables.set(file, parse(await readPopulation(file), { columns: true }));
    const sizes = tables.get(file).map((row) => Number(row[sizeColumn]));
    const design = stratify({ sizes, ...request, allocation: 'OPTIMAL', varianceDivisor: 'N', minStratumSample: 1 });
    expect(design.objective.proven, line).toBe(true);
    expect(design.sampleSize, line).toBeLessThanOrEqual(kozak.sampleSize);
    expect(design.cv, line).toBeLessThanOrEqual(
      design.sampleSize < kozak.sampleSize ? request.targetCv : kozak.cv * (1 + 1e-12),
    );
  }
});
