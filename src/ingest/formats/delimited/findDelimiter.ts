import { parse } from 'csv-parse/sync';
import type { Notice } from '../../../solver/index.js';
import { isLabel } from '../../layout/Row.js';
import { badInput, quote } from '../../messages.js';
import { isNumber } from '../../numbers/parseNumber.js';
import { NO_DELIMITER } from '../../readOptions.js';
import { cleanField, csvOptions } from './csvOptions.js';

/** On a tie the earlier wins: a comma inside a cell is the least surprising. */
const DELIMITERS = ['\t', ';', '|', ','];

const SAMPLE_ROWS = 200;

/** Chooses the delimiter that splits most lines and leaves the most numbers whole. */
export function findDelimiter(head: string, warnings: Notice[]): string {
  const [best] = DELIMITERS.filter((delimiter) => head.includes(delimiter))
    .map((delimiter) => scoreSplit(head, delimiter))
    .filter(({ splitsMost }) => splitsMost)
    .sort((a, b) => b.numberLength - a.numberLength || b.evenCount - a.evenCount)
    .map(({ delimiter }) => delimiter) as (string | undefined)[];
  if (best !== undefined && best !== ',') return best;

  const lines = split(head, NO_DELIMITER).map(([line]) => line);
  if (best === ',') return commasAreInNumbers(head, lines, warnings) ? NO_DELIMITER : ',';
  refuseSpaces(lines);
  return NO_DELIMITER;
}

function scoreSplit(head: string, delimiter: string) {
  const rows = split(head, delimiter);
  const withNumbers = rows.filter((row) => row.some(isNumber));
  const body = withNumbers.length > 0 ? withNumbers : rows;
  const lengths = rows.map((row) => row.length).filter((length) => length > 1);
  const usualLength = lengths.toSorted((a, b) => a - b)[lengths.length >> 1];
  return {
    delimiter,
    splitsMost: 2 * body.filter((row) => row.length > 1).length >= Math.max(1, body.length),
    numberLength: rows
      .filter((row) => row.length > 1)
      .flat()
      .filter(isNumber)
      .join('').length,
    evenCount: lengths.filter((length) => length === usualLength).length,
  };
}

/** Whether lines such as 12,5 are one number each. They are two cells under a header that a comma splits. */
function commasAreInNumbers(head: string, lines: readonly string[], warnings: Notice[]): boolean {
  const first = lines.findIndex(isNumber);
  const body = lines.slice(Math.max(first, 0));
  const withDigits = body.filter((line) => /^\P{L}*\d\P{L}*$/u.test(line));
  if (first < 0 || withDigits.filter(isNumber).length < 0.9 * withDigits.length) return false;

  const header = lines.slice(0, first).findLast((line) => isLabel(line) && !/^\P{L}*\d\P{L}*$/u.test(line));
  const isSplit = header !== undefined && split(head, ',').some((row) => row.length > 1 && joins(row, header));
  if (2 * body.filter(isNumber).length < body.length) return false;
  // In "Area, ha" the space sets the comma apart from those of the lines below.
  if (isSplit && !/, /.test(header)) return false;

  if (header === undefined || isSplit) {
    const example = quote(body.find((line) => line.includes(',')) ?? body[0]);
    const message = `Lines such as ${example} were read as one number each. If they hold two cells, set delimiter to comma.`;
    warnings.push({ code: 'DELIMITER_ASSUMED', message });
  }
  return true;
}

/** Whether these cells are this line, quotes and spaces aside. */
function joins(cells: readonly string[], line: string): boolean {
  return cells.join(',').replace(/[" ]/g, '') === line.replace(/[" ]/g, '');
}

/** Spaces also stand in names and numbers, so they are a delimiter only on request. */
function refuseSpaces(lines: readonly string[]): void {
  const spaced = lines.filter((line) => !isNumber(line) && line.includes(' ') && line.split(/ +/).some(isNumber));
  if (spaced.length > 1 && spaced.length > 0.6 * lines.length) {
    throw badInput(
      'delimiter',
      `Lines such as ${quote(spaced[0])} have no comma, semicolon, tab or pipe between cells. ` +
        'If single spaces separate them, set delimiter to space; otherwise save the file as CSV.',
    );
  }
}

/** The first rows that are not blank. A fault in them is for the real reading to report. */
function split(head: string, delimiter: string): string[][] {
  const options = { ...csvOptions(delimiter), to: SAMPLE_ROWS, skip_empty_lines: true, skip_records_with_error: true };
  return parse(head, options)
    .map((row) => row.map(cleanField))
    .filter((row) => row.some((cell) => cell !== ''));
}
