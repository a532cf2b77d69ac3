import { beforeAll, expect, test } from 'vitest';
import { G } from '../support/populations.js';
import { useService } from '../support/service.js';
import { annotate, createFrame, range, tamper } from './support.js';

const service = useService({ STRATPATH_ADMIN_TOKEN: 'a-secret-for-the-tests' });
const runs = {};

async function newRun(name?: string) {
  const datasetId = await createFrame(service, { x: G }, name ? { name } : {});
  return service.stratify({ datasetId, strataCount: 2, sampleSize: 4 });
}

beforeAll(async () => {
  for (const [name, history] of Object.entries({
    retail: { approved: '2026-02-20', fielded: '2026-03-01' },
    farms: { approved: '2026-03-10', Fielded: '2026-04-01' },
    mills: { 'pilot_50%': '2026-03-15' },
  })) {
    const run = (runs[name] = await newRun(name));
    for (const [label, date] of Object.entries(history)) {
      await annotate(service, run, label);
      await tamper(
        service,
        `UPDATE annotations SET created_at = '${date} 00:00Z' WHERE run_id = '${run.id}' AND label = '${label}'`,
      );
    }
  }
});

const MARCH = { annotatedAfter: '2026-03-01', annotatedBefore: '2026-04-01' };

test.each([
  [{ label: 'FIELDED' }, ['farms', 'retail']],
  [{ label: 'fielded', ...MARCH }, ['retail']],
  [{ label: 'fielded', datasetName: 'farms' }, ['farms']],
  [MARCH, ['mills', 'farms', 'retail']],
  [{ label: 'pilot_50%' }, ['mills']],
  [{ label: 'field%' }, []],
  [{ label: 'fielde_' }, []],
])('%j finds %j', async (filter, names) => {
  const query = 'query ($filter: RunFilter) { runs(filter: $filter) { totalCount nodes { id } } }';
  const nodes = names.map((name) => ({ id: runs[name].id }));
  expect((await service.gql(query, { filter })).runs).toEqual({ totalCount: names.length, nodes });
});

test('annotations are kept in order, as written, with their authors', async () => {
  const run = await newRun();
  await annotate(await service.withNewToken('methods', 'PLANNER'), run, ' checked ', "x'); DROP TABLE runs; --\n<b>");
  expect(await annotate(service, run, 'checked')).toEqual([
    { label: 'checked', note: "x'); DROP TABLE runs; --\n<b>", createdBy: 'methods' },
    { label: 'checked', note: null, createdBy: 'admin' },
  ]);
});

test('none is lost when many arrive at once', async () => {
  const run = await newRun();
  await Promise.all(range(1, 12).map((wave) => annotate(service, run, `wave ${wave}`)));
  expect((await service.run(run.id, 'annotations { label }')).annotations).toHaveLength(12);
});

test('a blank label, a long note, an unknown run and a full record are refused', async () => {
  const run = await newRun();
  await expect(annotate(service, run, ' ')).rejects.toMatchObject({ code: 'BAD_USER_INPUT', field: 'label' });
  await expect(annotate(service, run, 'a', 'x'.repeat(10_001))).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    field: 'note',
  });
  await expect(annotate(service, { id: 'none' }, 'a')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  await service.sql("INSERT INTO annotations (run_id, position, label) SELECT $1, generate_series(0, 999), 'a'", [
    run.id,
  ]);
  await expect(annotate(service, run, 'a')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});
