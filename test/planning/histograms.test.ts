import { expect, test } from 'vitest';
import { useService } from '../support/service.js';
import { createFrame, fieldOfRun, HISTOGRAM, histogram, readFirms, sum, uploadFirms } from './support.js';

const service = useService();
const binsOf = ({ bins }) => bins.map(({ lowerBound, upperBound, count }) => [lowerBound, upperBound, count]);

test('a unit on an edge belongs below it, and blanks are counted apart', async () => {
  const id = await createFrame(service, { x: [-10, 0, 1, 10, null, 11, 20] });
  const result = await histogram(service, id, 'column: "X", binCount: 3');
  expect(result).toMatchObject({ column: 'x', missingCount: 1, nonPositiveCount: 0 });
  expect(binsOf(result)).toEqual([
    [-10, 0, 2],
    [0, 10, 2],
    [10, 20, 2],
  ]);
});

test('a logarithmic scale counts the units that it cannot show', async () => {
  const id = await createFrame(service, { x: [-5, 0, 0, 1, 10, 11, 100, 1000, null] });
  const result = await histogram(service, id, 'column: "x", binCount: 3, scale: LOGARITHMIC');
  expect(result).toMatchObject({ missingCount: 1, nonPositiveCount: 3 });
  expect(binsOf(result)).toEqual([
    [1, 10, 2],
    [10, 100, 2],
    [100, 1000, 1],
  ]);
});

test.each([
  { x: [7, 7, 7], scale: 'LINEAR', bins: [[7, 7, 3]] },
  { x: [0, -1], scale: 'LOGARITHMIC', bins: [] },
  {
    x: [-1e100, 1e100],
    scale: 'LINEAR',
    bins: [
      [-1e100, 0, 1],
      [0, 1e100, 1],
    ],
  },
])('$x on a $scale scale', async ({ x, scale, bins }) => {
  const id = await createFrame(service, { x });
  expect(binsOf(await histogram(service, id, `column: "x", binCount: 2, scale: ${scale}`))).toEqual(bins);
});

test.each(['LINEAR', 'LOGARITHMIC'])("a domain's %s bins hold what their edges say", async (scale) => {
  const request = { sizeColumn: 'turnover', domainColumns: ['region'], strataCount: 2, sampleSize: 30 };
  const run = await service.stratify({ datasetId: await uploadFirms(service), ...request });
  const { bins } = await fieldOfRun(service, run.id, `histogram(domain: "North", scale: ${scale}) ${HISTOGRAM}`);
  const sizes = (await readFirms()).filter(({ region }) => region === 'North').map(({ turnover }) => Number(turnover));
  expect(bins).toHaveLength(40);
  bins.forEach(({ upperBound }, index) => {
    const upToHere = sum(bins.slice(0, index + 1).map(({ count }) => count));
    expect(upToHere).toBe(sizes.filter((size) => size <= upperBound).length);
  });
  await expect(service.run(run.id, 'histogram(domain: "Nord") { column }')).rejects.toMatchObject({ field: 'domain' });
});

test("a run's histogram leaves out the rows that the run does", async () => {
  const datasetId = await createFrame(service, { x: [1, 2, 3, 4, 500], y: [1, 2, 3, 4, null] });
  const request = { sizeColumn: 'x', studyColumn: 'y', excludeMissing: true, strataCount: 2, sampleSize: 2 };
  const run = await service.stratify({ datasetId, ...request });
  expect(binsOf(await fieldOfRun(service, run.id, `histogram(binCount: 1) ${HISTOGRAM}`))).toEqual([[1, 4, 4]]);
});

test.each([
  ['column: "region"', 'BAD_USER_INPUT', 'column'],
  ['column: "turnovr"', 'BAD_USER_INPUT', 'column'],
  ['column: "turnover", binCount: 0', 'BAD_USER_INPUT', 'binCount'],
  ['column: "turnover", binCount: 501', 'LIMIT_EXCEEDED', 'binCount'],
])('%s is refused', async (args, code, field) => {
  await expect(histogram(service, await uploadFirms(service), args)).rejects.toMatchObject({ code, field });
});
