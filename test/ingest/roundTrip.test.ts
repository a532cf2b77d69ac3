import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { digestFrame, frameFromColumns } from '../../src/ingest/index.js';
import { lines, read } from './reading.js';
import { parquet, workbook } from './writers.js';

const NAMES = ['id', 'name', 'size', 'staff'];
const WORDS = [
  'Åby',
  'Mill',
  'a, b',
  'c; d',
  'e|f',
  'g\th',
  'say "hi"',
  '"Big" K',
  'two\nlines',
  'NA',
  '€uro',
  '=A1',
  '',
];

const unit = fc.record({
  name: fc.constantFrom(...WORDS),
  size: fc.option(fc.integer({ min: -1e9, max: 1e9 }).map((cents) => cents / 100)),
  staff: fc.option(fc.nat(2e6)),
});

/** One unit has a fraction and no blank, so that the file settles its own types and decimal mark. */
const frames = fc
  .tuple(fc.array(unit, { minLength: 1, maxLength: 25 }), fc.nat())
  .map(([units, at]) => units.toSpliced(at % (units.length + 1), 0, { name: 'Dale', size: 1234.25, staff: 3 }))
  .map((units) => units.map(({ name, size, staff }, row) => [`00${row}`, name, size, staff]));

const dialects = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  marks: fc.constantFrom(['.', ''], ['.', ','], ['.', "'"], ['.', ' '], [',', ''], [',', '.'], [',', '\u00a0']),
  negative: fc.constantFrom('-#', '(#)', '#-'),
  currency: fc.constantFrom('#', '$#', '# €'),
  missing: fc.constantFrom('', 'NA', '.', '#N/A', 'NULL'),
  quotesAll: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom(
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['windows-1252', false],
  ),
  titles: fc.constantFrom([], ['Farms, 2024'], ['Farms', '']),
  notes: fc.constantFrom([], [''], ['', 'Source: register; draft, 2024']),
  hasTotal: fc.boolean(),
  gzipped: fc.boolean(),
});

function spell(value, { marks: [decimal, grouping], negative, currency, missing }) {
  if (value === null) return missing;
  const [whole, fraction] = String(Math.abs(value)).split('.');
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, grouping) + (fraction ? decimal + fraction : '');
  const amount = currency.replace('#', () => digits);
  return value < 0 ? negative.replace('#', () => amount) : amount;
}

function write(rows, dialect) {
  const { delimiter, quotesAll, lineEnd, encoding, titles, notes, hasTotal, gzipped } = dialect;
  const sum = (column) => rows.reduce((total, row) => total + Math.round(100 * row[column]), 0) / 100;
  const quote = (text) =>
    quotesAll || text.includes(delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const table = [NAMES, ...rows, ...(hasTotal ? [['Total', '', sum(2), sum(3)]] : [])].map((row) =>
    row.map((cell) => quote(typeof cell === 'string' ? cell : spell(cell, dialect))).join(delimiter),
  );
  const bytes = iconv.encode(lines(titles, table, notes).replaceAll('\n', lineEnd), encoding[0], {
    addBOM: encoding[1],
  });
  return gzipped ? gzipSync(bytes) : bytes;
}

async function expectToRead(content, rows) {
  const cells = NAMES.map((_, column) => rows.map((row) => row[column]));
  const columns = NAMES.map((name, column) => ({ name, [column < 2 ? 'texts' : 'numbers']: cells[column] }));
  const result = await read(content, { idColumn: 'id' });
  expect(Object.values(result.columns)).toEqual(cells);
  expect(result.digest).toBe(digestFrame(frameFromColumns({ columns, idColumn: 'id' })));
}

test('any frame in any dialect of text reads back as itself', async () => {
  const property = fc.asyncProperty(frames, dialects, (rows, dialect) => expectToRead(write(rows, dialect), rows));
  await fc.assert(property, { seed: 20_240_229, numRuns: 300 });
});

test('any frame reads back as itself from JSON, JSON Lines, a workbook and Parquet', async () => {
  const property = fc.asyncProperty(frames, async (rows) => {
    const records = rows.map(([id, name, size, staff]) => ({ id, name, size, staff }));
    const columnData = NAMES.map((name, column) => ({ name, data: rows.map((row) => row[column]) }));
    await expectToRead(JSON.stringify(records), rows);
    await expectToRead(gzipSync(lines(records.map((record) => JSON.stringify(record)))), rows);
    await expectToRead(await workbook({ Frame: [NAMES, ...rows] }), rows);
    await expectToRead(parquet(columnData), rows);
  });
  await fc.assert(property, { seed: 20_240_229, numRuns: 25 });
});
