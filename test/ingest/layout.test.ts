import { describe, expect, test } from 'vitest';
import { lines, read, refusal, times } from './reading.js';

const SHAPES = {
  'one column': { header: ['size'], row: (index) => [10 + index * 7] },
  'two columns of numbers': { header: ['id', 'size'], row: (index) => [index + 1, 10 + index * 7] },
  'a name and a number': { header: ['name', 'size'], row: (index) => [`Farm ${index}`, 10 + index * 7] },
  'five columns': {
    header: ['id', 'name', 'region', 'size', 'staff'],
    row: (index) => [`A${index}`, 'Mill', 'N', 10.5 + index, index],
  },
};

const TITLES = [
  ['Farm frame'],
  ['Farm frame 2024', ''],
  ['Farm frame, 2024'],
  ['Farms of the north, by size'],
  ['# Exported: 2024-03-01', '# Source: register'],
  ['Year:,2024', 'Unit:,ha', ''],
  ['"Farms; all sizes"', '', '', 'As of 1 March', ''],
  ['"Provisional" figures'],
  times(12, (line) => `Remark number ${line} on the frame`),
  ['Year,2024', 'Wave,3', 'Version,2', ''],
  ['sep=,'],
];

const NOTES = [
  ['Source: register'],
  ['Source: register, 2024'],
  ['', 'Provisional'],
  ['', 'Farms that closed, merged, moved, split, grew, or shrank are left out.'],
  ['* estimated', '** revised'],
  ['Notes:', '1) Estimated from last year', 'Draft'],
  ['', 'Rows exported:,12'],
  ['(12 rows)'],
  ['', '', ' '],
];

describe.each(Object.entries(SHAPES))('%s', (_, { header, row }) => {
  describe.each([4, 450])('of %d rows is the same dataset', (count) => {
    const table = [header, ...times(count, row)].map((cells) => cells.join());
    const pad = (texts) => texts.map((text) => (text.includes(',') ? text : text + ','.repeat(header.length - 1)));

    async function expectSame(content, skippedRows) {
      const [clean, messy] = [await read(lines(table)), await read(content)];
      expect(clean).toMatchObject({ codes: [], frame: { rowCount: count } });
      expect(messy.columns).toEqual(clean.columns);
      expect(messy.reading.skippedRows).toBe(skippedRows);
    }

    test.each(TITLES.map((titles) => [titles]))('under %j', async (titles) => {
      await expectSame(lines(titles, table), titles.length);
      await expectSame(lines(pad(titles), table), titles.length);
    });

    test.each(NOTES.map((notes) => [notes]))('above %j', async (notes) => {
      await expectSame(lines(table, notes), notes.length);
      await expectSame(lines(table, pad(notes)), notes.length);
    });

    test('with blank rows', () =>
      expectSame(
        lines(
          '',
          table.flatMap((line) => [line, '']),
        ),
        count + 2,
      ));
    test('with blank columns', () => expectSame(lines(table.map((line) => `,${line.replace(',', ',,')},`)), 0));
    test('with its header repeated', () => expectSame(lines(table.toSpliced(3, 0, table[0])), 1));
    test('with units of measure', () => expectSame(lines(table.toSpliced(1, 0, header.map(() => '(ha)').join())), 1));
    test('with padded cells', () => expectSame(lines(table.map((line) => ` ${line.replaceAll(',', ' ,  ')}\t`)), 0));
  });
});

test('says which rows it left out, and where the header was', async () => {
  const { reading, messages } = await read(lines('Farms', '', 'id,size', 'a,1', 'b,5', 'Source: register'));
  expect(reading).toMatchObject({ headerRow: 3, skippedRows: 3 });
  expect(messages).toContain('line 1 ("Farms"), line 6 ("Source: register")');
});

describe('units that resemble titles or notes are kept', () => {
  test.each([
    ['a last unit without amounts', ['A,1,2', 'B,3,5', 'Hill Top Farm,,']],
    ['a last unit without amounts after a blank', ['A,1,2', 'B,3,5', '', 'C,NA,NA']],
    ['a first unit without amounts', ['A,,', 'B,3,5', 'C,4,9']],
    ['a first unit with a word for an amount', ['A,unknown,', 'B,3,5', 'C,4,9']],
    ['a first unit whose amounts are withheld', ['A,<5,c', 'B,3,5', 'C,4,9']],
    ['names like the openings of notes', ['A,1,2', 'Source 1,3,5', 'Note 2,4,9']],
    ['names with colons', ['NACE: 01,1,2', '', 'NACE: 02,3,5', 'NACE: 03,4,9']],
    ['names with a hash', ['#1,1,2', '# 2,3,5', '# 3,4,9']],
  ])('%s', async (_, rows) => {
    const { columns } = await read(lines('name,size,staff', rows));
    expect(columns.name).toEqual(rows.filter(Boolean).map((row) => row.split(',')[0]));
  });

  test('a row set apart at the foot gets a warning', async () => {
    const { frame, messages } = await read(lines('name,size', 'A,10', 'B,30', 'C,55', '', 'Farms,3'));
    expect(frame.rowCount).toBe(4);
    expect(messages).toContain('line 6 ("Farms 3")');
  });
});

describe('headers', () => {
  test.each([
    [
      ['12', '7', '30'],
      [12, 7, 30],
    ],
    [
      ['1.5', '-2', '3e2'],
      [1.5, -2, 300],
    ],
    [
      ['NA', '7', '30'],
      [null, 7, 30],
    ],
    [
      ['1999', '2000', '2010'],
      [1999, 2000, 2010],
    ],
    [['5'], [5]],
  ])('one column %j without a header has a unit for each value', async (cells, value) => {
    expect(await read(lines(cells))).toMatchObject({ columns: { value }, codes: [], reading: { headerRow: null } });
  });

  test('a blank line in one column is no unit, and a warning says so', async () => {
    expect(await read(lines('size', 1, '', 5))).toMatchObject({
      columns: { size: [1, 5] },
      codes: ['BLANK_ROWS_SKIPPED'],
    });
  });

  test.each([
    [['a,5', 'b,7'], { column_1: ['a', 'b'], column_2: [5, 7] }, 'set headerRow to 1'],
    [['2023,2024', '5,6', '7,9'], { 2023: [5, 7], 2024: [6, 9] }, 'set headerRow to 0'],
    [['2024', '5', '7'], { value: [2024, 5, 7] }, 'set headerRow to 1'],
    [['name,2023,2024', 'a,5,6', 'b,7,9'], { name: ['a', 'b'], 2023: [5, 7], 2024: [6, 9] }, 'set headerRow to 0'],
  ])('a doubtful first line in %j names the option', async (rows, expected, advice) => {
    const { columns, messages } = await read(lines(rows));
    expect(columns).toEqual(expected);
    expect(messages).toContain(advice);
  });

  test('years beside a label over numbers are a header for sure', async () => {
    expect(await read(lines('id,2024', '1,5', '2,7'))).toMatchObject({
      columns: { id: [1, 2], 2024: [5, 7] },
      codes: [],
    });
  });

  test('the names win over group names above and units below', async () => {
    const { columns } = await read(
      lines('Farm,,Size,Size', 'id,name,area,staff', ',,ha,persons', 'a,Mill,5,1', 'b,Hill,7,3'),
    );
    expect(columns).toEqual({ id: ['a', 'b'], name: ['Mill', 'Hill'], area: [5, 7], staff: [1, 3] });
  });

  test('blank and repeated names become distinct ones', async () => {
    const { frame, codes } = await read(lines(',x,x,x_2,"two', 'lines",empty', '1,2,3,4,5,', '6,7,8,9,11,'));
    expect(frame.columns.map(({ name }) => name)).toEqual(['column_1', 'x', 'x_3', 'x_2', 'two lines', 'empty']);
    expect(codes).toEqual(['COLUMNS_RENAMED']);
  });

  test('headerRow overrules the search', async () => {
    expect((await read(lines('a;b;c;d', '10,20', '1,2', '3,5'), { headerRow: 2 })).columns).toEqual({
      10: [1, 3],
      20: [2, 5],
    });
    expect((await read(lines('a,2024', 'b,5', 'c,7'), { headerRow: 0 })).columns.column_2).toEqual([2024, 5, 7]);
  });

  test.each([2, 9])('headerRow %d, where there is no row, is refused', async (headerRow) => {
    expect((await refusal(lines('size', '', '5'), { headerRow })).field).toBe('headerRow');
  });
});

test.each([
  ['', 'is empty'],
  ['\n \n', 'is empty'],
  ['id,size\n', 'no rows of data'],
  ['size', 'no rows of data'],
  ['[]', 'no rows of data'],
])('%j is refused', async (content, cause) => {
  expect((await refusal(content)).message).toContain(cause);
});

test('a table without numbers gets a warning', async () => {
  expect(await read(lines('a,b', 'c,d'))).toMatchObject({
    columns: { a: ['c'], b: ['d'] },
    codes: ['NO_NUMBER_COLUMN'],
  });
});
