import { expect, test } from 'vitest';
import { G } from '../support/populations.js';
import { useService } from '../support/service.js';
import { codesOf, createFrame, download, draw, range, sum, verify } from './support.js';

const service = useService();
const OPTIMAL = { allocation: 'OPTIMAL' };
const samplesOf = ({ strata }) => strata.map(({ sampleSize }) => sampleSize);
const runOn = async (values, request, fields?) =>
  service.stratify({ datasetId: await service.createDataset(values), ...request }, fields);

test.each([
  [
    G,
    { ...OPTIMAL, strataCount: 2, sampleSize: 6 },
    [2, 4],
    { boundaries: [22], variance: expect.closeTo(1240.714, 2) },
  ],
  [[5, 5, 5, 5, 80, 80, 80, 80], { ...OPTIMAL, strataCount: 2, sampleSize: 4 }, [2, 2], { variance: 0 }],
  [G, { strataCount: 2, sampleSize: 12 }, [10, 2], { variance: 0 }],
  [[0, 100, 200].flatMap((start) => range(start, start + 9)), { strataCount: 3, sampleSize: 10 }, [4, 3, 3], {}],
  [[...range(1, 10), 500, 600, 700], { ...OPTIMAL, strataCount: 2, sampleSize: 7, takeAllAbove: 100 }, [2, 2, 3], {}],
])('known design %# is found and proven', async (values, request, samples, figures) => {
  const run = await runOn(values, request);
  expect(samplesOf(run)).toEqual(samples);
  expect(run).toMatchObject({ ...figures, objective: { proven: true } });
});

test.each([
  [[3, 7, 7, 7, 7, 7, 7, 20], { strataCount: 2, sampleSize: 4 }, 'INFEASIBLE', /at most 1 stratum/],
  [G, { ...OPTIMAL, strataCount: 5, sampleSize: 9 }, 'INFEASIBLE', /at least 10/],
  [G, { strataCount: 2, sampleSize: 13 }, 'INFEASIBLE', /at most 12/],
  [G, { strataCount: 2, targetCv: 5 }, 'BAD_USER_INPUT', /0\.05/],
  [
    [...range(1, 10), 500, 600, 700],
    { ...OPTIMAL, strataCount: 2, sampleSize: 2, takeAllAbove: 100 },
    'INFEASIBLE',
    /at least 7/,
  ],
  [[-250, -90, 0, 0, 90, 250], { strataCount: 2, targetCv: 0.1 }, 'BAD_USER_INPUT', /sum to 0/],
  [[-250, -90, 0, 0, 90, 250], { strataCount: 2, sampleSize: 4, method: 'GEOMETRIC' }, 'BAD_USER_INPUT', /above 0/],
  [G, { boundaries: [10, 200], sampleSize: 6 }, 'INFEASIBLE', /stratum 3 with 1 unit/],
])('request %# is refused with its cause', async (values, request, code, cause) => {
  await expect(runOn(values, request)).rejects.toMatchObject({ code, message: expect.stringMatching(cause) });
});

test('of two designs that tie, any row order gives the same', async () => {
  const request = { ...OPTIMAL, strataCount: 3, sampleSize: 7 };
  const [run, reversed] = [await runOn(G, request), await runOn(G.toReversed(), request)];
  expect(run.variance).toBeCloseTo(1100 / 3, 8);
  expect(reversed.strata).toEqual(run.strata);
});

test('a share that rounds to 0 gets 1, and a warning that points to OPTIMAL', async () => {
  const run = await runOn([...range(1, 200), 90_000, 100_000], { strataCount: 2, sampleSize: 10 });
  expect(samplesOf(run)).toEqual([9, 1]);
  expect(run.warnings).toContainEqual({ code: 'LIFTED_TO_MINIMUM', message: expect.stringContaining('OPTIMAL') });
});

test('a rule records its bin count and passes no empty stratum in silence', async () => {
  const request = { method: 'CUMULATIVE_ROOT_FREQUENCY', strataCount: 3, sampleSize: 10 };
  const run = await runOn([...range(1, 40), 100_000], request, 'settings { binCount } warnings { code message }');
  expect(run.settings.binCount).toBe(45);
  expect(run.warnings).toContainEqual({ code: 'FEWER_STRATA', message: expect.stringContaining('empty') });
});

test.each([
  ['PROPORTIONAL', [3, 3]],
  ['OPTIMAL', [2, 4]],
])('given boundaries and the geometric rule are scored under %s allocation', async (allocation, samples) => {
  const values = [1, 2, 5, 10, 20, 40, 70, 100];
  const given = await runOn(values, { allocation, boundaries: [10], sampleSize: 6 });
  const geometric = await runOn(values, { allocation, method: 'GEOMETRIC', strataCount: 2, sampleSize: 6 });
  expect(samplesOf(given)).toEqual(samples);
  expect(given.variance).toBeCloseTo(sum([49 / 3, 1225].map((spread, h) => 16 * spread * (1 / samples[h] - 1 / 4))), 8);
  expect(geometric).toMatchObject({ strata: given.strata, objective: { proven: false, lowerBound: null } });
});

test('small domains get what they can hold, and can be sampled, exported and verified', async () => {
  const frame = {
    x: [5, 8, 8, 8, ...range(1, 30)],
    part: ['north', ...Array(3).fill('south'), ...Array(30).fill('east')],
  };
  const request = {
    domainColumns: ['part'],
    strataCount: 3,
    sampleSize: 9,
    domainOverrides: [{ label: 'south', sampleSize: 2 }],
  };
  const run = await service.stratify({ datasetId: await createFrame(service, frame), ...request });
  expect(run.domains.map((domain) => [domain.label, samplesOf(domain)])).toEqual([
    ['east', [3, 3, 3]],
    ['north', [1]],
    ['south', [2]],
  ]);
  const warningsOf = (label) => codesOf(run.warnings.filter(({ message }) => message.includes(`"${label}"`)));
  expect(['east', 'north', 'south'].map(warningsOf)).toEqual([[], ['FEWER_STRATA', 'CENSUS'], ['FEWER_STRATA']]);
  expect(await download(service, `/samples/${(await draw(service, run)).id}.csv`)).toHaveLength(12);
  expect(await verify(service, run)).toMatchObject({ reproduced: true });
});
