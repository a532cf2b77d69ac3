import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import {
  describeFrame,
  digestFrame,
  findColumn,
  frameFromColumns,
  labelsOf,
  parseReadOptions,
} from '../../src/ingest/index.js';
import { lines, plainColumns, read, times } from './reading.js';

const SIZE = { name: 'size', numbers: [1.5, null] };
const ID = { name: 'Id', texts: ['é', 'ab'] };
const digestOf = (columns, idColumn = null) => digestFrame(frameFromColumns({ columns, idColumn }));
const describeValues = (numbers) =>
  describeFrame(frameFromColumns({ columns: [{ name: 'size', numbers }] })).columns[0];
const refusedWith = (field, cause) => expect.objectContaining({ field, message: expect.stringContaining(cause) });

describe('the digest', () => {
  test('is that of the documented form, for ever', () => {
    const form = [
      Buffer.from('stratpath-frame-1\n').toString('hex'),
      '02000000 02000000 01000000',
      '02000000 6964 54 02000000 04000000 c3a9 6162',
      '04000000 73697a65 4e 000000000000f83f 000000000000f87f',
    ];
    const bytes = Buffer.from(form.join('').replaceAll(' ', ''), 'hex');
    expect(digestOf([SIZE, ID], 'id')).toBe(createHash('sha256').update(bytes).digest('hex'));
    expect(digestOf([SIZE, ID], 'id')).toBe('e963fae9983cac28f45c97bab876893451cf417b906c296bd0b4ac76c0b85598');
  });

  test('ignores the order of columns, the case of names and the bits of a blank', () => {
    expect(digestOf([{ ...ID, name: 'ID' }, SIZE])).toBe(digestOf([SIZE, ID]));
    const frame = frameFromColumns({ columns: [SIZE] });
    new BigUint64Array(frame.columns[0].values.buffer)[1] = 0xfff8_0000_0000_0001n;
    expect(digestFrame(frame)).toBe(digestOf([SIZE]));
  });

  test('changes with any change of content', () => {
    const long = times(20_000, (row) => row);
    const digests = [
      digestOf([SIZE, ID]),
      digestOf([SIZE, ID], 'Id'),
      digestOf([{ ...SIZE, name: 'area' }, ID]),
      digestOf([{ ...SIZE, numbers: [1.5, 0] }, ID]),
      digestOf([{ ...SIZE, numbers: [null, 1.5] }, ID]),
      digestOf([{ name: 'size', texts: ['1.5', ''] }, ID]),
      digestOf([SIZE, { ...ID, texts: ['éa', 'b'] }]),
      digestOf([SIZE, { ...ID, name: 'SIZE' }]),
      digestOf([
        { ...SIZE, name: 'SIZE' },
        { ...ID, name: 'size' },
      ]),
      digestOf([{ name: 'size', numbers: long }]),
      digestOf([{ name: 'size', numbers: long.with(-1, 0) }]),
    ];
    expect(new Set(digests).size).toBe(digests.length);
  });
});

describe('descriptions', () => {
  test('of numbers', () => {
    expect(describeValues([10, 1, null, 1, 4])).toEqual({
      name: 'size',
      kind: 'NUMBER',
      missingCount: 1,
      distinctCount: 3,
      summary: {
        ...{ min: 1, max: 10, total: 16, mean: 4, median: 2.5 },
        standardDeviation: expect.closeTo(Math.sqrt(54 / 3), 12),
        skewness: expect.closeTo(162 / 4 / (54 / 4) ** 1.5, 12),
      },
    });
  });

  test('of texts', () => {
    const texts = [...times(5000, (row) => `r${row % 1234}`), '', null];
    const [column] = describeFrame(frameFromColumns({ columns: [{ name: 'region', texts }] })).columns;
    expect(column).toMatchObject({ kind: 'TEXT', missingCount: 2, distinctCount: 1234, summary: null });
  });

  test('have null for what is undefined', () => {
    expect(describeValues([null]).summary).toBeNull();
    expect(describeValues([1e308, 1e308]).summary).toBeNull();
    expect(describeValues([5]).summary).toMatchObject({ median: 5, standardDeviation: null, skewness: null });
    expect(describeValues([0.1, 0.1, 0.1]).summary).toMatchObject({ mean: 0.1, standardDeviation: 0, skewness: null });
  });

  test('stay accurate under cancellation and far from zero', () => {
    expect(describeValues([1e16, 1, 1, 1, -1e16]).summary.total).toBe(3);
    expect(describeValues([1e15, 1e15, 1e15 + 1]).summary.standardDeviation).toBeCloseTo(Math.sqrt(1 / 3), 12);
    expect(describeValues([-1e200, 1e200]).summary.standardDeviation / 1e200).toBeCloseTo(Math.SQRT2, 12);
  });
});

describe('frameFromColumns', () => {
  test('names bare values, and makes numeric ids text', () => {
    expect(plainColumns(frameFromColumns({ values: [-0, 2] }))).toEqual({ value: [0, 2] });
    expect(plainColumns(frameFromColumns({ columns: [{ name: 'id', numbers: [7, 8] }], idColumn: 'ID' }))).toEqual({
      id: ['7', '8'],
    });
  });

  test.each([
    [{}, 'values', 'either values or columns'],
    [{ values: [1], columns: [SIZE] }, 'values', 'not both'],
    [{ values: [] }, 'values', 'at least one unit'],
    [{ values: [1, Infinity] }, 'values', 'infinite in row 2'],
    [{ columns: [] }, 'columns', 'at least one unit'],
    [{ columns: [{ name: 'a' }] }, 'columns', 'either numbers or texts'],
    [{ columns: [{ ...SIZE, ...ID }] }, 'columns', 'either numbers or texts'],
    [{ columns: [SIZE, { name: 'a', texts: ['x'] }] }, 'columns', '"size" has 2 and "a" has 1'],
    [{ columns: [SIZE, SIZE] }, 'columns', 'Two columns are named "size"'],
    [{ columns: [{ ...SIZE, name: ' ' }] }, 'columns', 'cannot name a column'],
    [{ columns: [SIZE], idColumn: 'size' }, 'idColumn', 'blank in row 2'],
    [{ values: [1, 2, 1], idColumn: 'value' }, 'idColumn', '"1" is in both row 1 and row 3'],
    [{ values: [2 ** 53], idColumn: 'value' }, 'idColumn', 'Give the ids as texts'],
  ])('refuses %j', (input, field, cause) => {
    expect(() => frameFromColumns(input)).toThrow(refusedWith(field, cause));
  });
});

test('columns own exactly their memory, so threads can hand them over', async () => {
  const { frame } = await read(lines('name,size', 'a,1', 'b,5', 'Total,6'));
  const arrays = frame.columns.flatMap((column) =>
    column.kind === 'TEXT' ? [column.bytes, column.ends] : [column.values],
  );
  expect(arrays.map((array) => array.buffer.byteLength)).toEqual([2, 8, 16]);
  const moved = structuredClone(frame, { transfer: arrays.map((array) => array.buffer) });
  expect(plainColumns(moved)).toEqual({ name: ['a', 'b'], size: [1, 5] });
});

describe('findColumn', () => {
  const columns = ['Turnover', 'nh', 'Nh', 'Größe'].map((name) => ({ name }));

  test.each([
    ['TURNOVER ', 'Turnover'],
    ['Nh', 'Nh'],
    ['GRÖßE', 'Größe'],
  ])('finds %j', (name, found) => expect(findColumn(columns, name, 'sizeColumn').name).toBe(found));

  test.each([
    ['NH', 'fits the columns "nh", "Nh"'],
    ['turnvoer', 'Did you mean "Turnover"?'],
    ['zzzzzz', '"zzzzzz". The columns are "Turnover"'],
  ])('refuses %j', (name, cause) => {
    expect(() => findColumn(columns, name, 'sizeColumn')).toThrow(refusedWith('sizeColumn', cause));
  });
});

describe('parseReadOptions', () => {
  test('takes names or marks, and ignores other keys and empty texts', () => {
    const texts = {
      delimiter: 'TAB',
      decimal: 'comma',
      headerRow: '0',
      encoding: 'Windows-1250',
      sheet: '',
      name: 'farms',
    };
    expect(parseReadOptions(texts)).toEqual({ delimiter: '\t', decimal: ',', headerRow: 0, encoding: 'windows-1250' });
    expect(parseReadOptions({ delimiter: ';', decimal: '.', idColumn: undefined })).toEqual({
      delimiter: ';',
      decimal: '.',
    });
  });

  test.each([
    ['delimiter', 'colon'],
    ['delimiter', '"'],
    ['decimal', ';'],
    ['headerRow', '-1'],
    ['headerRow', '1.5'],
    ['encoding', 'klingon'],
    ['encoding', 'base64'],
    ['sheet', ['a', 'b']],
  ])('refuses %s %j', (name, text) => {
    expect(() => parseReadOptions({ [name]: text })).toThrow(refusedWith(name, name));
  });
});

test('a list is found among packed texts where it is among strings', () => {
  // Lengths on both sides of a word of four bytes, with texts that differ only at one end.
  const textOf = (at) => ['', 'é', 'F', 'firm ', '合計'][at % 5] + 'x'.repeat(at % 3) + (at % 7 ? at % 400 : '');
  const texts = times(3000, textOf);
  const [column] = frameFromColumns({ columns: [{ name: 'id', texts }] }).columns;
  for (const length of [0, 1, 2, 500]) {
    const list = times(length, (at) => textOf(11 * at) + (at % 4 === 3 ? '0' : ''));
    expect([...labelsOf(column).placesIn(list)]).toEqual(texts.map((text) => list.indexOf(text)));
  }
});
