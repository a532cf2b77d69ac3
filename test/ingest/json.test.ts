import { expect, test } from 'vitest';
import { lines, read, refusal } from './reading.js';

const RECORDS = [
  { id: 'a', size: 1.234 },
  { size: 12.5, id: 'b' },
];

test.each([
  ['a list', JSON.stringify(RECORDS), 'JSON'],
  ['an indented list', JSON.stringify(RECORDS, null, 2), 'JSON'],
  [
    'a list in an object',
    JSON.stringify({ count: 2, tags: ['x'], schema: { a: [{}] }, data: RECORDS }, null, 1),
    'JSON',
  ],
  ['lines', lines(RECORDS.map((record) => JSON.stringify(record))), 'JSON_LINES'],
  [
    'indented objects in a row',
    RECORDS.map((record) => JSON.stringify(record, null, 2)).join('\r\n\r\n'),
    'JSON_LINES',
  ],
])('%s', async (_, content, format) => {
  expect(await read(content)).toMatchObject({
    columns: { id: ['a', 'b'], size: [1.234, 12.5] },
    reading: { format },
    codes: [],
  });
});

test.each([
  ['[5, null, 1.5]', { value: [5, null, 1.5] }],
  ['{"size": 5}', { size: [5] }],
  ['[{"a": 1}, {}, {"b": "x", "a": null}]', { a: [1, null, null], b: ['', '', 'x'] }],
  ['[{"size": {"staff": 3}, "tags": [1, "x"]}]', { 'size.staff': [3], tags: ['[1,"x"]'] }],
  ['[{"size": 1.234}, {"size": "1.234,5"}, {"size": "NA"}]', { size: [1.234, 1234.5, null] }],
  ['[{"constructor": 1}, {"toString": 5}]', { constructor: [1, null], toString: [null, 5] }],
])('%s', async (content, expected) => {
  expect(Object.entries((await read(content)).columns)).toEqual(Object.entries(expected));
});

test('a number beyond a double is a warning', async () => {
  expect((await read('[{"size": 1}, {"size": 1e999}]')).messages).toContain('"1e999" in record 2');
});

test('a header in brackets is not JSON', async () => {
  expect((await read(lines('[id],[size]', 'a,5'))).reading.format).toBe('DELIMITED');
});

test.each([
  ['[{"size": 1},\n{"size": NaN}]', 'at "N" in line 2'],
  ['[{"size": 1},\n{"size": 2},\n]', 'at "]" in line 3'],
  ["[{'size': 1}]", 'single quotes'],
  ['// frame\n[{"size": 1}]', 'in line 1'],
  ['[{"size": 1},\n{"size": 2}', 'cut off in line 2'],
  ['{"size": 1}\n{"size": 2}\n{"size": 3', 'cut off in line 3'],
  ['[{"size": 1}]\n[{"size": 2}]', 'in line 2'],
  ['{"size": [1, 2]}', 'no list of records'],
  ['{"size": {"0": 1, "1": 2}}', 'no list of records'],
  ['{"a": [{"size": 1}], "b": [{"size": 2}]}', 'two lists of records, "a" and "b"'],
  ['{"a": [{"size": 1}, 5]}', 'Record 2'],
  ['[[1, 2]]', 'Record 1'],
  ['[{"size": 1}, 5]', 'Record 2'],
])('%j is refused', async (content, cause) => {
  expect((await refusal(content)).message).toContain(cause);
});
