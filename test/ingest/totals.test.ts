import { expect, test } from 'vitest';
import { lines, read, times } from './reading.js';
import { parquet, workbook } from './writers.js';

const HEADER = 'name;year;size';
const UNITS = ['a;2024;10', 'b;2024;25', 'c;2024;70', 'd;2024;1.200,5'];
const [NORTH, SOUTH] = [UNITS.slice(0, 2), UNITS.slice(2)];

test.each([
  ...[
    'Total',
    'TOTAL:',
    'Grand Total',
    'Sum',
    'Summe',
    'Insgesamt',
    'Total général',
    '合计',
    'Итого',
    'All farms',
    '',
  ].map((label) => [[...UNITS, `${label};;1.305,5`]]),
  [[...UNITS, 'Total;2024;1.305,5']],
  [[...UNITS, 'Total;;1.306']],
  [[...UNITS, ';Total;1.305,5']],
  [[...UNITS, '', 'Total;;1.305,5', '', 'Source: register']],
  [[...UNITS, 'Total;;1.305,5', 'Average;;326,4']],
  [[...UNITS, 'Count;;4', 'Total;;1.305,5']],
  [[...UNITS, 'Total;;']],
  [['Total;;1.305,5', ...UNITS]],
  [[...NORTH, 'North total;2024;35', ...SOUTH, 'South total;2024;1.270,5', 'Grand total;;1.305,5']],
  [[...NORTH, 'Total North;;35', ...SOUTH, 'Total South;;1.270,5']],
  [['Total North;;35', ...NORTH, 'Total South;;1.270,5', ...SOUTH]],
])('totals are left out with a warning: %j', async (rows) => {
  const { columns, codes } = await read(lines(HEADER, rows));
  expect(columns).toEqual((await read(lines(HEADER, UNITS))).columns);
  expect(codes.filter((code) => code !== 'ROWS_SKIPPED')).toEqual(['TOTAL_ROW_SKIPPED']);
});

test('a total below many rows leaves the ids numbers, and is counted', async () => {
  const { columns, reading, messages } = await read(
    lines(
      'id,size',
      times(500, (row) => `${row + 1},2`),
      'Total,1000',
    ),
  );
  expect(columns.id).toEqual(times(500, (row) => row + 1));
  expect(reading.skippedRows).toBe(1);
  expect(messages).toContain('line 502 ("Total")');
});

test('a label among numeric ids is no unit, even where suppressed values spoil the sum', async () => {
  expect((await read(lines('id,size', '1,5', '2,..', '3,9', 'Total,40'))).columns).toEqual({
    id: [1, 2, 3],
    size: [5, null, 9],
  });
});

test('totals are left out of every format', async () => {
  const rows = [
    ['a', 10],
    ['b', 25],
    ['Subtotal', 35],
    ['c', 7],
    ['d', 1],
    ['Subtotal', 8],
    ['Total', 43],
  ];
  const files = [
    JSON.stringify(rows.map(([name, size]) => ({ name, size }))),
    await workbook({ Frame: [['name', 'size'], ...rows] }),
    parquet(['name', 'size'].map((name, index) => ({ name, data: rows.map((row) => row[index]) }))),
  ];
  for (const file of files)
    expect((await read(file)).columns).toEqual({ name: ['a', 'b', 'c', 'd'], size: [10, 25, 7, 1] });
});

test.each([
  [[...UNITS, 'Total;;9.000'], 'line 6 ("Total")'],
  [[...UNITS, 'Whole country;;1.305,5'], 'line 6 equals the sum'],
  [['Whole country;;1.305,5', ...UNITS], 'line 2 equals the sum'],
  [[...NORTH, 'Whole country;;1.305,5', ...SOUTH], 'line 4 equals the sum'],
  [[...NORTH, 'North total;;99', ...SOUTH], 'line 4 ("North total")'],
])('what may be a total is kept with a warning: %j', async (rows, cause) => {
  const { frame, codes, messages } = await read(lines(HEADER, rows));
  expect(frame.rowCount).toBe(5);
  expect(codes).toEqual(['POSSIBLE_TOTAL_ROW']);
  expect(messages).toContain(cause);
});

test('a bare sum below one column gets a warning', async () => {
  expect((await read(lines(10, 25, 70, 105))).codes).toEqual(['POSSIBLE_TOTAL_ROW']);
});

test.each([
  [['a;1;10', 'b;2;25', 'Total Foods;3;70', 'd;4;9']],
  [['a;;10', 'b;;25', 'All Saints;;35', 'd;;9']],
  [['Good;;10', 'Average;;10', 'Poor;;35', 'Average;;']],
  [['a;;1', 'b;;2', 'c;;3']],
])('units that resemble totals are kept in silence: %j', async (rows) => {
  expect(await read(lines(HEADER, rows))).toMatchObject({ frame: { rowCount: rows.length }, codes: [] });
});

test('Total as a category loses no unit to a chance sum', async () => {
  const rows = ['Partial;;1', 'Partial;;2', 'Total;;3', 'Total;;9', 'Partial;;4', 'Total;;7', 'Total;;5', 'Partial;;1'];
  expect((await read(lines(HEADER, rows))).frame.rowCount).toBe(8);
});
