import { readFileSync } from 'node:fs';
import { buildSchema, getNamedType, getNullableType, GraphQLID, isInputObjectType, isListType } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { G, lognormals } from '../support/populations.js';
import { useService } from '../support/service.js';

const service = useService({ STRATPATH_ADMIN_TOKEN: 'admin-secret' });

/** An undeclared variable that makes any body a large one. */
const PADDING = { padding: 'x'.repeat(2 ** 18) };
const CREATE = 'mutation ($input: CreateDatasetInput!) { createDataset(input: $input) { dataset { name digest } } }';
const columns = [
  { name: 'id', texts: ['a', 'é', '企'] },
  { name: 'x', numbers: [1.5, null, -0] },
];
const post = (body) =>
  service.fetch('/graphql', { method: 'POST', headers: { 'content-type': 'application/json' }, body, duplex: 'half' });

test.each([
  ['values', CREATE, { input: { name: 'a', values: G } }],
  ['columns', CREATE, { input: { name: 'b', columns, idColumn: 'id' } }],
  ['one value for a list', CREATE, { input: { name: 'c', values: 7 } }],
  [
    'several calls, from variables, defaults and the query itself',
    `query Other { __typename }
     mutation Chosen($x: [Float], $y: [Float!] = [4, 5], $one: Float!) { ...Calls
       c: createDataset(input: { name: "f", values: $y }) { dataset { digest } } }
     fragment Calls on Mutation {
       a: createDataset(input: { name: "d", columns: [{ name: "x", numbers: $x }, { name: "t", texts: ["[", "😀"] }] })
         { dataset { digest } }
       b: createDataset(input: { name: "e", values: [1, $one] }) { dataset { digest } } }`,
    { x: [1, null], one: 3 },
    'Chosen',
  ],
  ['a value of another type', CREATE, { input: { name: 'g', values: [1, 'two'] } }],
  ['an unknown field', CREATE, { input: { name: 'g', vales: G } }],
  ['a NUL in a text', CREATE, { input: { name: 'g', columns: [{ name: 't', texts: ['\0'] }] } }],
  ['uneven columns', CREATE, { input: { name: 'g', columns: [columns[0], { name: 'x', numbers: G }] } }],
  ['a bad literal', 'mutation { createDataset(input: { name: "g", values: [1, "two"] }) { created } }', {}],
  ['a syntax error', 'mutation { createDataset(', {}],
  ['an unknown operation', CREATE, {}, 'Nothing'],
])('a large body is answered as a small one is: %s', async (_, query, variables, operationName) => {
  const answer = async (variables) => {
    const response = await post(JSON.stringify({ query, variables, operationName }));
    const { data, errors } = await response.json();
    return { status: response.status, data, errors: errors?.map(({ message, extensions }) => [message, extensions]) };
  };
  expect(await answer({ ...variables, ...PADDING })).toEqual(await answer(variables));
});

test('a list that another field needs too arrives whole', async () => {
  const datasetId = await service.createDataset(G);
  const { stratify, createDataset } = await service.gql(
    `mutation ($cuts: [Float!]) {
      createDataset(input: { name: "cuts", values: $cuts }) { dataset { rowCount } }
      stratify(input: { datasetId: "${datasetId}", boundaries: $cuts, sampleSize: 6 }) { run { boundaries } }
    }`,
    { cuts: [4, 22], ...PADDING },
  );
  expect([createDataset.dataset.rowCount, stratify.run.boundaries]).toEqual([2, [4, 22]]);
});

test.each([
  ['lists within lists', { scope: [{ column: 'value', noneOf: ['1', '2'] }], mustTake: [9, '8'] }],
  ['a lone object for a list', { scope: { column: 'value', noneOf: ['1', '2'] }, mustTake: 9 }],
  ['empty lists', { scope: [], mustTake: [] }],
  ['a NUL in an id', { mustTake: ['1', '\0'] }],
  ['half a character in an id', { mustTake: ['1', '\uD800'] }],
])('a large request for a design is answered as a small one is: %s', async (_, options) => {
  const query = `mutation ($input: StratifyInput!) { a: stratify(input: $input) { ...It } b: stratify(input: $input) { ...It } }
    fragment It on StratifyPayload { run { id settings { mustTake scope { noneOf } } } }`;
  const input = { datasetId: await service.createDataset(G), strataCount: 2, sampleSize: 7, ...options };
  const answer = async (variables) => (await post(JSON.stringify({ query, variables }))).json();
  const large = await answer({ input, ...PADDING });
  expect(large).toEqual(await answer({ input }));
  expect(large.errors?.[0].message.includes('NUL') ?? large.data.a.run.id === large.data.b.run.id).toBe(true);
});

test('no input list holds a time, which the thread that checks a large body could not read', () => {
  const schema = buildSchema(readFileSync('schema.graphql', 'utf8'));
  const fields = Object.values(schema.getTypeMap()).flatMap((type) => Object.values(type.getFields?.() ?? {}));
  const namesIn = (type) =>
    isInputObjectType(type)
      ? Object.values(type.getFields()).flatMap((field) => namesIn(getNamedType(field.type)))
      : [type.name];
  const lists = fields
    .flatMap((field) => field.args ?? [field])
    .filter(({ type }) => isListType(getNullableType(type)));
  const held = new Set(lists.flatMap(({ type }) => namesIn(getNamedType(type))));
  expect([...held].filter((name) => schema.getType(name).astNode?.kind === 'ScalarTypeDefinition')).toEqual([]);
  expect(held).toContain('ID');
});

test('a long list of ids is neither parsed nor coerced on the event loop, on its way to a design or back', async () => {
  const datasetId = await service.createDataset(lognormals(40_000));
  const mustTake = Array.from({ length: 39_000 }, (_, row) => String(row + 1));
  const [parse, coerce] = [vi.spyOn(JSON, 'parse'), vi.spyOn(GraphQLID, 'parseValue')];
  onTestFinished(() => [parse, coerce].forEach((spy) => spy.mockRestore()));
  const request = { datasetId, strataCount: 2, sampleSize: 39_020, mustTake };
  const { id, strata } = await service.stratify(request, 'id strata { populationSize }');
  expect(strata.at(-1).populationSize).toBe(39_000);
  expect(coerce.mock.calls).toEqual([[datasetId]]);
  expect(await service.stratify(request, 'id')).toEqual({ id, cached: true });
  expect(await service.run(id, 'sampleSize')).toEqual({ sampleSize: 39_020 });
  const { verifyRun } = await service.gql(`mutation { verifyRun(id: "${id}") { reproduced } }`);
  expect(verifyRun.reproduced).toBe(true);
  // The settings pass by as one text within Prisma's JSON, where their quotes are escaped.
  expect(parse.mock.calls.filter(([text]) => text.includes('"39000"')).length).toBe(0);
});

test("a scope's long lists come back whole, from a run and from a list of runs", async () => {
  const datasetId = await service.createDataset(Array.from({ length: 40_000 }, (_, row) => row + 1));
  const oneOf = Array.from({ length: 39_000 }, (_, row) => String(row + 1)).sort();
  const fields = 'settings { scope { oneOf noneOf } }';
  const scope = [{ column: 'value', oneOf }];
  const { id } = await service.stratify({ datasetId, strataCount: 2, sampleSize: 20, scope }, 'id');
  const { run, runs } = await service.gql(
    `{ run(id: "${id}") { ${fields} } runs(filter: { datasetId: "${datasetId}" }) { nodes { ${fields} } } }`,
  );
  expect([run, ...runs.nodes]).toEqual(Array(2).fill({ settings: { scope: [{ oneOf, noneOf: null }] } }));
});

test("a dataset's values are never parsed on the event loop, with or without a stated length", async () => {
  const body = JSON.stringify({ query: CREATE, variables: { input: { name: 'large', values: lognormals(30_000) } } });
  const parse = vi.spyOn(JSON, 'parse');
  onTestFinished(() => parse.mockRestore());
  const replies = [await (await post(body)).json(), await (await post(new Blob([body]).stream())).json()];
  expect(Math.max(...parse.mock.calls.map(([text]) => text.length))).toBeLessThan(body.length / 10);
  const { digest } = await service.upload(`value\n${lognormals(30_000).join('\n')}`);
  expect(replies.map(({ data }) => data.createDataset.dataset.digest)).toEqual([digest, digest]);
});

test('a large body gets no further than its role, and must be JSON', async () => {
  const reader = await service.withNewToken('reader', 'READER');
  const creating = reader.gql(CREATE, { input: { name: 'h', values: G }, ...PADDING });
  await expect(creating).rejects.toMatchObject({ code: 'FORBIDDEN' });
  const response = await post(`{"query": ${PADDING.padding}`);
  expect([response.status, (await response.json()).errors[0].message]).toEqual([400, 'The body is not valid JSON.']);
});
