import { expect, test } from 'vitest';
import { endlessRequest } from '../support/populations.js';
import { useService } from '../support/service.js';
import {
  codesOf,
  createFrame,
  download,
  fieldOfRun,
  FIRMS_DESIGN,
  PRECISION,
  sum,
  uploadFirms,
  varianceOfTotal,
} from './support.js';

const service = useService();
const precision = (run, args) => fieldOfRun(service, run.id, `precision(${args}) ${PRECISION}`);

test('another column gets the textbook variance, overall and in each domain', async () => {
  const run = await service.stratify({
    datasetId: await uploadFirms(service),
    ...FIRMS_DESIGN,
    domainColumns: ['region'],
  });
  const result = await precision(run, 'column: "payroll"');
  const rows = await download(service, `/runs/${run.id}/units.csv?column=payroll`);
  expect(result.domains.map(({ label }) => label)).toEqual(run.domains.map(({ label }) => label));
  for (const { label, total, cv } of [result, ...result.domains]) {
    const own = rows.filter(({ domain }) => label === undefined || domain === label);
    expect(total).toBe(sum(own.map(({ payroll }) => Number(payroll))));
    expect(cv).toBeCloseTo(Math.sqrt(varianceOfTotal(own, 'payroll')) / total, 12);
  }
  expect(result.warnings).toEqual([]);
});

test("the size measure gets the run's own CV, and a warning that it is optimistic", async () => {
  const run = await service.stratify({ datasetId: await uploadFirms(service), ...FIRMS_DESIGN, responseRates: [0.8] });
  const result = await precision(run, 'column: "turnover"');
  expect(result).toMatchObject({ cv: expect.closeTo(run.cv, 12), domains: [] });
  expect([codesOf(run.warnings), codesOf(result.warnings)]).toEqual([['CV_ON_SIZE_MEASURE'], ['CV_ON_SIZE_MEASURE']]);
});

test('blanks are refused unless they may be taken to be like their stratum', async () => {
  const datasetId = await createFrame(service, { x: [1, 2, 3, 50, 51, 52], y: [1, null, 3, 10, 10, 10] });
  const run = await service.stratify({ datasetId, sizeColumn: 'x', strataCount: 2, sampleSize: 4 });
  await expect(precision(run, 'column: "y"')).rejects.toThrow(/blank in row 2/);
  const warnings = [{ code: 'BLANKS_ASSUMED_ALIKE' }];
  expect(await precision(run, 'column: "y", excludeMissing: true')).toMatchObject({
    total: 36,
    variance: 3,
    missingCount: 1,
    warnings,
  });
});

test('a domain whose total is 0 has no CV', async () => {
  const frame = { x: [1, 2, 3, 9, 10, 1, 2], y: [1, 0, 0, -2, 1, 4, 6], part: [...'aaaaabb'] };
  const request = { sizeColumn: 'x', domainColumns: ['part'], strataCount: 2, sampleSize: 2 };
  const run = await service.stratify({ datasetId: await createFrame(service, frame), ...request });
  expect((await precision(run, 'column: "y"')).domains).toMatchObject([
    { total: 0, cv: null },
    { total: 10, cv: 0 },
  ]);
});

test('a run without a design has none', async () => {
  const run = await service.stratify(await endlessRequest(service));
  await service.cancel(run.id);
  expect(await precision(run, 'column: "y"')).toBeNull();
});
