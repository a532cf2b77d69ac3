import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { lines, read, refusal, times } from './reading.js';
import { parquet } from './writers.js';

function withElement(element, data) {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'size', repetition_type: 'OPTIONAL', ...element },
  ];
  return parquet([{ name: 'size', data }], { schema });
}

const decimal = { converted_type: 'DECIMAL', scale: 2, precision: 9 };

test.each([
  [{ type: 'DOUBLE' }, [1.234, null, NaN, -0], [1.234, null, null, 0]],
  [{ type: 'FLOAT' }, [0.1, 1234.56, null], [0.1, 1234.56, null]],
  [{ type: 'INT32' }, [-5, null], [-5, null]],
  [{ type: 'INT64' }, [-5n, null], [-5, null]],
  [{ type: 'INT32', ...decimal }, [-7n, 123456n, null], [-0.07, 1234.56, null]],
  [{ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 9, ...decimal }, [-7n, 500n, null], [-0.07, 5, null]],
  [{ type: 'BOOLEAN' }, [true, false, null], ['true', 'false', '']],
  [{ type: 'INT32', converted_type: 'DATE' }, [new Date('2024-02-29')], ['2024-02-29']],
  [{ type: 'INT32', logical_type: { type: 'DATE' } }, [19_782], ['2024-02-29']],
  [{ type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' }, [new Date('2024-02-29T13:30:00Z')], ['2024-02-29T13:30:00']],
  [{ type: 'BYTE_ARRAY' }, [Buffer.from('Åby')], ['Åby']],
  [{ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, ['12,5', 'NA'], [12.5, null]],
])('%j', async (element, data, expected) => {
  expect((await read(withElement(element, data))).columns.size).toEqual(expected);
});

test.each([{ codec: 'SNAPPY' }, { codec: 'UNCOMPRESSED' }, { codec: 'GZIP', compressors: { GZIP: gzipSync } }])(
  'row groups packed with $codec come in order',
  async (options) => {
    const [size, region] = [times(2500, (row) => row / 4), times(2500, (row) => `r${row % 3}`)];
    const file = parquet(
      [
        { name: 'size', data: size },
        { name: 'region', data: region },
      ],
      { ...options, rowGroupSize: 1000 },
    );
    expect(await read(file)).toMatchObject({ columns: { size, region }, reading: { format: 'PARQUET' }, codes: [] });
  },
);

test('a nested column is JSON text', async () => {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'size', repetition_type: 'OPTIONAL', num_children: 1 },
    { name: 'staff', repetition_type: 'OPTIONAL', type: 'INT64' },
  ];
  const file = parquet([{ name: 'size', data: [{ staff: 3n }, null] }], { schema });
  expect((await read(file)).columns.size).toEqual(['{"staff":3}', '']);
});

test('an infinite value is a warning', async () => {
  expect((await read(withElement({ type: 'DOUBLE' }, [1, Infinity]))).messages).toContain('"Infinity" in row 2');
});

test('a file that is cut off is refused', async () => {
  const file = withElement({ type: 'DOUBLE' }, [1, 2]).subarray(0, -6);
  expect((await refusal(file)).message).toContain('Parquet file is damaged or cut off');
});

test('a column named PAR1 is text', async () => {
  expect((await read(lines('PAR1', 5, 7))).columns).toEqual({ PAR1: [5, 7] });
});
