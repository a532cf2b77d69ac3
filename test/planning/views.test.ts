import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { runSql } from '../support/database.js';
import { useService } from '../support/service.js';
import { examplesOf, readPage } from './examples.js';
import { annotate, draw, FIRMS_DESIGN, uploadFirms } from './support.js';

const service = useService();
const [GRANT, FIELDED_STRATA] = examplesOf('sql.md', 'sql');
const COLUMNS = `
  SELECT relname AS view, attname AS name, col_description(attrelid, attnum) AS comment, format_type(atttypid, NULL) AS type
  FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
  WHERE relnamespace = 'reporting'::regnamespace ORDER BY relname, attnum`;

let run, asDashboard;
beforeAll(async () => {
  const request = {
    ...FIRMS_DESIGN,
    sampleSize: null,
    targetCv: 0.05,
    domainColumns: ['region', 'industry'],
    mustTake: ['F0007'],
  };
  run = await service.stratify({ datasetId: await uploadFirms(service, { name: 'firms' }), ...request });
  await annotate(service, run, 'Fielded', 'Wave 1');
  await draw(service, run, { seed: 'a-private-seed' });

  // Roles belong to the whole server, which other tests share.
  const role = `dashboards_${randomUUID().slice(0, 8)}`;
  await service.sql(GRANT.replaceAll('dashboards', role));
  const url = Object.assign(new URL(service.databaseUrl), { username: role, password: 'choose-a-password' });
  asDashboard = (sql) => runSql(url.href, sql);
});

const inSnakeCase = (fields) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name.replace(/[A-Z]/g, '_$&').toLowerCase(), value]),
  );

test('the read-only role sees what the API gives', async () => {
  const { id: runId, populationSize, sampleSize, variance, cv, designEffect } = run;
  const dataset = { dataset_name: 'firms', dataset_version: 1 };
  expect(await asDashboard('TABLE reporting.datasets')).toMatchObject([
    { ...dataset, row_count: 2000, id_column: 'id' },
  ]);
  expect(await asDashboard('TABLE reporting.runs')).toMatchObject([
    {
      ...dataset,
      ...inSnakeCase({ runId, populationSize, sampleSize, variance, cv, designEffect }),
      status: 'SUCCEEDED',
      size_column: 'turnover',
      domain_columns: 'region, industry',
      target_cv: 0.05,
      proven: true,
      warning_codes: 'CV_ON_SIZE_MEASURE',
    },
  ]);
  expect(await asDashboard('SELECT * FROM reporting.strata ORDER BY domain, stratum')).toEqual(
    run.strata.map(({ number, ...stratum }) => inSnakeCase({ runId, stratum: number, ...stratum })),
  );
  expect(await asDashboard('SELECT * FROM reporting.domains ORDER BY domain')).toMatchObject(
    run.domains.map((domain) => ({ domain: domain.label, sample_size: domain.sampleSize, cv: domain.cv })),
  );
  expect(await asDashboard('TABLE reporting.annotations')).toMatchObject([
    { number: 1, label: 'Fielded', note: 'Wave 1' },
  ]);
  expect(await asDashboard(FIELDED_STRATA)).toHaveLength(run.strata.length);
});

test('it reads no table, writes nothing, and finds no id or seed', async () => {
  const tables = await service.sql(
    "SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname !~ '^(pg_|info)'",
  );
  const writes = [
    'UPDATE reporting.datasets SET archived = true',
    'DELETE FROM reporting.strata',
    'CREATE TABLE reporting.t ()',
  ];
  expect(tables.map(({ name }) => name)).toContain('public.column_chunks');
  for (const sql of [...tables.map(({ name }) => `TABLE ${name}`), ...writes]) {
    await expect(asDashboard(sql), sql).rejects.toMatchObject({ code: '42501' });
  }
  for (const view of new Set((await service.sql(COLUMNS)).map((column) => column.view))) {
    expect(JSON.stringify(await asDashboard(`TABLE reporting.${view}`))).not.toMatch(/F0007|a-private-seed/);
  }
});

test('every column is flat, has a comment and is on the page', async () => {
  const columns = await service.sql(COLUMNS);
  expect(
    columns.filter(
      ({ comment, type }) =>
        !comment || !/^(text|uuid|integer|double precision|boolean|timestamp with time zone)$/.test(type),
    ),
  ).toEqual([]);
  const rows = [...readPage('sql.md').matchAll(/^\| `(\w+)` \|.*\| (`.*`) \|$/gm)];
  const documented = rows.flatMap(([, view, names]) => names.match(/\w+/g).map((name) => `${view}.${name}`));
  expect(columns.map(({ view, name }) => `${view}.${name}`).sort()).toEqual(documented.sort());
});
