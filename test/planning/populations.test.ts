import { beforeAll, describe, expect, test } from 'vitest';
import { hasShared, readPopulation } from '../support/populations.js';
import { useService } from '../support/service.js';
import {
  annotate,
  codesOf,
  compare,
  CURVE,
  download,
  draw,
  fieldOfRun,
  histogram,
  idsOf,
  parseCsv,
  PRECISION,
  sum,
  tamper,
  varianceOfTotal,
  verify,
} from './support.js';

const POPULATIONS = [
  { file: 'SHS.csv', idColumn: 'CASEID', size: 'HHINCTOT', other: 'M101', domainColumns: ['PROVINCP'] },
  { file: 'Sweden.csv', idColumn: 'id', size: 'REV84', other: 'RMT85', domainColumns: [] },
  { file: 'Sweden.csv', idColumn: 'id', size: 'P85', other: 'ME84', domainColumns: ['REG'] },
];

describe.skipIf(!hasShared).each(POPULATIONS)(
  '$file by $domainColumns',
  ({ file, idColumn, size, other, domainColumns }) => {
    const service = useService();
    const request = { sizeColumn: size, domainColumns, allocation: 'OPTIMAL', strataCount: 3, targetCv: 0.05 };
    let rows, datasetId, run;

    async function runOn(someRows, change = {}) {
      const content = [Object.keys(rows[0]), ...someRows.map(Object.values)].join('\n');
      const { id } = await service.upload(content, { name: file, idColumn });
      return service.stratify({ datasetId: id, ...request, ...change });
    }

    beforeAll(async () => {
      const content = await readPopulation(file);
      rows = parseCsv(content);
      datasetId = (await service.upload(content, { name: file, idColumn })).id;
      run = await service.stratify({ datasetId, ...request });
    });

    test('each domain reaches its target, with a proof', () => {
      expect(run).toMatchObject({ populationSize: rows.length, objective: { proven: true } });
      expect(run.domains).toHaveLength(new Set(rows.flatMap((row) => domainColumns.map((name) => row[name]))).size);
      for (const { cv } of [run, ...run.domains]) expect(cv).toBeLessThanOrEqual(0.05);
    });

    test('the histogram accounts for every unit', async () => {
      const { bins, nonPositiveCount } = await histogram(service, datasetId, `column: "${size}", scale: LOGARITHMIC`);
      expect(nonPositiveCount).toBe(rows.filter((row) => row[size] <= 0).length);
      expect(sum(bins.map(({ count }) => count))).toBe(rows.length - nonPositiveCount);
    });

    test('the CV falls with n and with L, and no rule needs a smaller sample', async () => {
      const curves = await fieldOfRun(service, run.id, `curves(strataCounts: [2, 3], sampleSizes: [10, 14]) ${CURVE}`);
      const [[a, b], [c, d]] = curves.map(({ points }) => points.map(({ cv }) => cv));
      expect([b < a, d < c, c < a, d < b]).toEqual([true, true, true, true]);
      const rules = await fieldOfRun(
        service,
        run.id,
        `curves(methods: [CUMULATIVE_ROOT_FREQUENCY, GEOMETRIC]) ${CURVE}`,
      );
      const [root, geometric] = rules.map(({ points }) => points[0]);
      expect(root.sampleSize).toBeGreaterThanOrEqual(run.sampleSize);
      if (rows.some((row) => row[size] <= 0)) expect(geometric.failure.message).toMatch(/above 0/);
      else expect(geometric.sampleSize).toBeGreaterThanOrEqual(run.sampleSize);
    });

    test("the exported units give the run's variance, and that of another column", async () => {
      const units = await download(service, `/runs/${run.id}/units.csv?column=${size}&column=${other}`);
      const { variance } = await fieldOfRun(service, run.id, `precision(column: "${other}") ${PRECISION}`);
      expect(varianceOfTotal(units, size) / run.variance).toBeCloseTo(1, 9);
      expect(varianceOfTotal(units, other) / variance).toBeCloseTo(1, 9);
      expect(await download(service, `/runs/${run.id}/strata.csv`)).toHaveLength(run.strata.length);
    });

    test("this year's boundaries move no unit of next year's frame", async () => {
      const domainOverrides = run.domains.map(({ label, boundaries }) => ({ label, boundaries }));
      const next = await runOn(rows.slice(5).toReversed(), {
        boundaries: run.boundaries,
        domainOverrides,
        minStratumSize: 1,
      });
      const { movement } = await compare(service, run, next);
      expect(movement).toMatchObject({ stayedCount: rows.length - 5, movedCount: 0, enteredCount: 0, leftCount: 5 });
    });

    test('the sample is the same in any row order, by seed or by permanent random numbers', async () => {
      const numbered = rows.map((row, index) => ({ ...row, [other]: (index * 0.618_033_988_749) % 1 }));
      const [forward, backward] = [await runOn(numbered), await runOn(numbered.toReversed())];
      for (const rule of [{ seed: 'wave-1' }, { prnColumn: other, prnStart: 0.4 }]) {
        const sample = await draw(service, forward, rule);
        const drawn = await download(service, `/samples/${sample.id}.csv`);
        expect(sum(drawn.map(({ weight }) => Number(weight)))).toBeCloseTo(rows.length, 6);
        expect(idsOf(await draw(service, backward, rule))).toEqual(idsOf(sample));
      }
    });

    test('the fielded run is found, guarded and verified, until its data change', async () => {
      await draw(service, run);
      await annotate(service, run, 'fielded');
      const { runs } = await service.gql(
        `{ runs(filter: { label: "fielded", datasetName: "${file}" }) { nodes { id } } }`,
      );
      expect(runs.nodes).toEqual([{ id: run.id }]);
      expect(await service.sql('SELECT cv FROM reporting.runs WHERE run_id = $1', [run.id])).toEqual([{ cv: run.cv }]);
      expect(await verify(service, run)).toEqual({ reproduced: true, differences: [], warnings: [] });

      const position = Object.keys(rows[0]).indexOf(size);
      const change = `UPDATE column_chunks SET bytes = set_byte(bytes, 5, 99) WHERE dataset_id = '${datasetId}' AND column_position = ${position}`;
      await expect(service.sql(change)).rejects.toThrow(/refused/);
      await tamper(service, change);
      expect(codesOf((await verify(service, run)).differences)).toEqual(
        expect.arrayContaining(['DIGEST_MISMATCH', 'FIGURE_MISMATCH']),
      );
    });
  },
);
