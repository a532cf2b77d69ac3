import { beforeAll, describe, expect, test } from 'vitest';
import { endlessRequest, G } from '../support/populations.js';
import { TestService, useService } from '../support/service.js';
import { codesOf, CURVE, curves, fieldOfRun, FIRMS_DESIGN, range, uploadFirms } from './support.js';

const service = useService();
let firms;
beforeAll(async () => void (firms = { datasetId: await uploadFirms(service), sizeColumn: 'turnover' }));

const figuresOf = ({ sampleSize, variance, cv, boundaries }) => ({ sampleSize, variance, cv, boundaries });

test('each point is what stratify gives, and no run is stored', async () => {
  const options = { ...firms, studyColumn: 'payroll', allocation: 'OPTIMAL', takeAllAbove: 20_000 };
  const before = await service.count('runs');
  const result = await curves(service, { ...options, strataCounts: [4, 2], sampleSizes: [200, 50] });
  expect(await service.count('runs')).toBe(before);
  expect(result.map(({ strataCount }) => strataCount)).toEqual([4, 2]);
  for (const { strataCount, points } of result) {
    for (const [index, sampleSize] of [200, 50].entries()) {
      const run = await service.stratify({ ...options, strataCount, sampleSize });
      expect(points[index]).toMatchObject({ ...figuresOf(run), requestedSampleSize: sampleSize, proven: true });
    }
  }
});

test('a point that cannot be met is null with its reason, and the others stand', async () => {
  const datasetId = await service.createDataset([0, ...G]);
  const request = { datasetId, allocation: 'OPTIMAL', methods: ['EXACT', 'GEOMETRIC'], strataCounts: [3] };
  const [exact, geometric] = await curves(service, { ...request, sampleSizes: [5, 13, 14] });
  const refused = (reason) => ({ cv: null, proven: false, failure: { message: expect.stringMatching(reason) } });
  expect(exact.points).toMatchObject([refused(/at least 6/), { cv: 0, failure: null }, refused(/at most 13/)]);
  expect(geometric.points[1]).toMatchObject(refused(/above 0/));
});

test('a point that runs out of time says so', async () => {
  const { datasetId, sizeColumn, studyColumn, allocation } = await endlessRequest(service);
  const request = { datasetId, sizeColumn, studyColumn, allocation, strataCounts: [50], timeLimitSeconds: 0.5 };
  const [{ points }] = await curves(service, { ...request, sampleSizes: [1000] });
  expect(points[0]).toMatchObject({ proven: false, failure: null, cv: expect.any(Number) });
  expect(points[0].gap).toBeGreaterThan(1e-9);
  expect(codesOf(points[0].warnings)).toContain('TIME_LIMIT');

  const [rushed] = await curves(service, { ...request, sampleSizes: range(1000, 1020), timeLimitSeconds: 1e-6 });
  expect(rushed.points.at(-1)).toMatchObject({ cv: null, failure: { code: 'TIME_LIMIT' } });
});

test('a server that stops ends the search, and gives no half-finished curve', async () => {
  const stopping = await new TestService().start();
  const { datasetId, sizeColumn, studyColumn, allocation } = await endlessRequest(stopping);
  const request = { datasetId, sizeColumn, studyColumn, allocation, strataCounts: [50], timeLimitSeconds: 60 };
  const outcome = curves(stopping, { ...request, sampleSizes: [1000] }).catch((error) => error);
  await expect.poll(() => stopping.metric('stratpath_preparations_total')).toBe(1);
  await stopping.stop();
  expect(await outcome).toMatchObject({ code: 'UNAVAILABLE' });
});

test.each([
  [{ sampleSizes: null }, 'BAD_USER_INPUT', 'sampleSizes'],
  [{ targetCvs: [0.1] }, 'BAD_USER_INPUT', 'sampleSizes'],
  [{ sampleSizes: null, targetCvs: [5] }, 'BAD_USER_INPUT', 'targetCvs'],
  [{ strataCounts: [] }, 'BAD_USER_INPUT', 'strataCounts'],
  [{ strataCounts: [0] }, 'BAD_USER_INPUT', 'strataCounts'],
  [{ methods: ['GIVEN'] }, 'BAD_USER_INPUT', 'methods'],
  [{ binCount: 10 }, 'BAD_USER_INPUT', 'binCount'],
  [{ domainColumns: ['region'], domainOverrides: [{ label: 'Nord' }] }, 'BAD_USER_INPUT', 'domainOverrides'],
  [{ strataCounts: [2, 3], sampleSizes: range(100, 200) }, 'LIMIT_EXCEEDED', 'sampleSizes'],
  [{ timeLimitSeconds: 61 }, 'LIMIT_EXCEEDED', 'timeLimitSeconds'],
  [{ datasetId: 'none' }, 'NOT_FOUND', 'datasetId'],
])('request %# is refused', async (change, code, field) => {
  const request = { ...firms, strataCounts: [2], sampleSizes: [50], ...change };
  await expect(curves(service, request)).rejects.toMatchObject({ code, field });
});

describe("a run's curves", () => {
  const curvesOf = (run, args = '') => fieldOfRun(service, run.id, `curves${args} ${CURVE}`);

  test('give the rules on its own settings, domains and target included', async () => {
    const request = {
      ...firms,
      strataCount: 3,
      targetCv: 0.05,
      mustTake: ['F0001'],
      domainColumns: ['region'],
      domainOverrides: [{ label: 'West', targetCv: 0.03 }],
    };
    const methods = ['EXACT', 'CUMULATIVE_ROOT_FREQUENCY', 'GEOMETRIC'];
    const result = await curvesOf(await service.stratify(request), `(methods: [${methods}])`);
    for (const [index, method] of methods.entries()) {
      const point = { ...figuresOf(await service.stratify({ ...request, method })), proven: method === 'EXACT' };
      expect(result[index]).toMatchObject({ method, points: [{ ...point, targetCv: 0.05 }] });
    }
  });

  test('keep given boundaries for their own L only', async () => {
    const run = await service.stratify({ ...firms, boundaries: [1000, 5000], sampleSize: 100 });
    expect(await curvesOf(run)).toMatchObject([{ method: 'GIVEN', points: [figuresOf(run)] }]);
    expect(await curvesOf(run, '(strataCounts: [2, 3])')).toMatchObject([{ method: 'EXACT' }, { method: 'EXACT' }]);
  });

  test('take the least sample of the other allocation', async () => {
    const request = { ...firms, ...FIRMS_DESIGN, sampleSize: 12 };
    const proportional = await service.stratify({ ...request, allocation: 'PROPORTIONAL' });
    const [{ points }] = await curvesOf(await service.stratify(request), '(allocation: PROPORTIONAL)');
    expect(points).toMatchObject([figuresOf(proportional)]);
  });
});
