import { beforeAll, describe, expect, test } from 'vitest';
import { stratify } from '../../src/solver/index.js';
import { DESIGN_FIELDS } from '../support/Api.js';
import { lognormals } from '../support/populations.js';
import { useService } from '../support/service.js';

const service = useService({ STRATPATH_ADMIN_TOKEN: 'admin-secret' });

const DOMAINS = 900;
const ODD_ENDINGS = { 7: ' "100%"', 8: '\\N', 9: '\\t\\.{a,b} é', 10: '\tand\r\n\\.\nso on' };
const sizes = lognormals(DOMAINS * 9);
const labels = sizes.map((_, row) => `Area ${row % DOMAINS}${ODD_ENDINGS[row % DOMAINS] ?? ''}`);
const request = { strataCount: 3, sampleSize: 5, takeAllAbove: 20_000, allocation: 'PROPORTIONAL' };
const design = stratify({ sizes, domainColumns: [labels], ...request });
let datasetId, id;

beforeAll(async () => {
  const columns = [
    { name: 'size', numbers: sizes },
    { name: 'area', texts: labels },
  ];
  datasetId = await service.createDataset({ columns });
  ({ id } = await service.stratify({ datasetId, domainColumns: ['area'], ...request }, 'id'));
});

const post = (query, variables) =>
  service.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });

describe('a large design', () => {
  test('is written in slices, and is the same as the library gives', async () => {
    const response = await post(`{ run(id: "${id}") { ${DESIGN_FIELDS} } }`);
    expect(response.headers.get('transfer-encoding')).toBe('chunked');
    const { run } = (await response.json()).data;
    expect(design.strata).toMatchObject(run.strata);
    expect(design.domains).toMatchObject(run.domains);
  });

  test('keeps aliases, fragments, conditions and merged fields', async () => {
    const response = await post(
      `mutation ($input: StratifyInput!, $no: Boolean! = false) { stratify(input: $input) { run {
        all: strata { n: number mean @include(if: $no) ...Sizes } all: strata { __typename domain kind weight }
      } } } fragment Sizes on Stratum { populationSize sampleSize }`,
      { input: { datasetId, domainColumns: ['area'], ...request } },
    );
    expect(response.headers.get('transfer-encoding')).toBe('chunked');
    expect((await response.json()).data.stratify.run.all).toEqual(
      design.strata.map(({ number: n, populationSize, sampleSize, domain, kind, weight }) => {
        return { n, populationSize, sampleSize, __typename: 'Stratum', domain, kind, weight };
      }),
    );
  });

  test('is refused whole where aliases repeat it', async () => {
    const aliases = Array.from({ length: 8 }, (_, n) => `a${n}: run(id: "${id}") { ...Design }`).join(' ');
    const reply = await service.request(`{ ${aliases} } fragment Design on Run { ${DESIGN_FIELDS} }`);
    expect(reply).toEqual({
      status: 400,
      errors: [
        {
          message: expect.stringMatching(/same (strata|domains) again/),
          extensions: { code: 'LIMIT_EXCEEDED', details: { most: 500_000 } },
        },
      ],
    });
  });

  test('leaves no trace where an error takes its place', async () => {
    const { data, errors } = await service.request(
      `{ run(id: "${id}") { ${DESIGN_FIELDS} pagedStrata(first: -1) { totalCount } } }`,
    );
    expect([data, errors.length]).toEqual([{ run: null }, 1]);
  });
});

describe('pages', () => {
  async function readAll(field, args, selection) {
    const nodes = [];
    for (let after = null, more = true; more;) {
      const fields = `totalCount nodes { ${selection} } pageInfo { hasNextPage endCursor }`;
      const page = (await service.run(id, `${field}(${args} after: ${JSON.stringify(after)}) { ${fields} }`))[field];
      nodes.push(...page.nodes);
      ({ endCursor: after, hasNextPage: more } = page.pageInfo);
      if (!more) expect(page.totalCount).toBe(nodes.length);
    }
    return nodes;
  }

  test('give every stratum once, or those of one domain', async () => {
    expect(design.strata).toMatchObject(await readAll('pagedStrata', 'first: 1000', 'domain number mean'));
    const { label, strata } = design.domains[500];
    expect(strata).toMatchObject(await readAll('pagedStrata', `first: 2 domain: "${label}"`, 'number mean'));
  });

  test.each([
    ['LABEL', () => 0],
    ['CV', (a, b) => b.cv - a.cv],
  ])('give the domains with their strata by %s', async (order, compare) => {
    const nodes = await readAll('pagedDomains', `first: 400 orderBy: ${order}`, 'label cv strata { number mean }');
    expect(design.domains.toSorted(compare)).toMatchObject(nodes);
  });

  test.each([
    ['area 89', 11],
    ['%', 1],
    ['_', 0],
  ])('a search for %s finds that text', async (search, count) => {
    expect(await readAll('pagedDomains', `search: "${search}"`, 'label')).toHaveLength(count);
  });

  test("another list's cursor is refused", async () => {
    const { endCursor } = (await service.gql('{ runs { pageInfo { endCursor } } }')).runs.pageInfo;
    const reading = service.run(id, `pagedDomains(after: "${endCursor}") { totalCount }`);
    await expect(reading).rejects.toMatchObject({ code: 'BAD_USER_INPUT', field: 'after' });
  });
});

describe('a list of runs with a long mustTake', () => {
  const mustTake = Array.from({ length: 25_000 }, (_, row) => String(row + 1));
  const list = async (api, fields) => (await api.gql(`{ runs(first: 1) { nodes { ${fields} } } }`)).runs.nodes[0];

  beforeAll(async () => {
    const datasetId = await service.createDataset(lognormals(26_000));
    await service.stratify({ datasetId, strataCount: 2, sampleSize: 25_100, mustTake }, 'id');
  });

  test('does not fetch the ids unless they are selected', async () => {
    const { pool } = service.services.db;
    const sockets = new Map();
    const watch = ({ connection: { stream } }) => sockets.has(stream) || sockets.set(stream, stream.bytesRead);
    pool.on('acquire', watch);
    const run = await list(service, 'boundaries settings { strataCount domainOverrides { label } }');
    pool.off('acquire', watch);
    expect(run).toEqual({ boundaries: [expect.any(Number)], settings: { strataCount: 2, domainOverrides: [] } });
    const fetched = [...sockets].reduce((sum, [socket, before]) => sum + socket.bytesRead - before, 0);
    expect(fetched).toBeGreaterThan(0);
    expect(fetched).toBeLessThan(mustTake.length);
  });

  test('gives them on request, and uses them where a field needs them', async () => {
    const run = await list(service, 'cv settings { mustTake } precision(column: "value") { cv }');
    expect(run.settings.mustTake.toSorted()).toEqual(mustTake.toSorted());
    expect(run.precision.cv / run.cv).toBeCloseTo(1, 9);
  });

  test("gives a large design's warnings, but no message to a dashboard", async () => {
    const query =
      '{ runs { nodes { a: warnings { ...W } b: warnings { ...W } } } } fragment W on Notice { code message }';
    expect((await service.gql(query)).runs.nodes[1].b).toEqual((await service.run(id)).warnings);

    const dashboard = await service.withNewToken('wall', 'DASHBOARD');
    const reply = await dashboard.request(`{ run(id: "${id}") { warnings { ${'code '.repeat(50)} message } } }`);
    expect(reply).toMatchObject({ data: { run: null }, errors: [{ extensions: { code: 'FORBIDDEN' } }] });
  });

  test('still keeps the ids from a dashboard', async () => {
    const dashboard = await service.withNewToken('dashboard', 'DASHBOARD');
    await expect(list(dashboard, 'settings { mustTake }')).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });
});
