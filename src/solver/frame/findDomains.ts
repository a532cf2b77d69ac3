import { formatCount, InputError, type Labels, rewording } from '../../base/index.js';
import { mapped } from '../mapped.js';
import { blanksError } from './readNumbers.js';

const MAX_DOMAINS = 10_000;
const SEPARATOR = ' / ';
const LEFT_OUT = -1;
const BLANK = -2;

export interface Domains {
  /** In order of their values: numbers by size, then texts by code unit. */
  readonly labels: readonly string[];
  /** Each domain's value in each column. */
  readonly values: readonly (readonly string[])[];
  /** For each row an index into `labels`, or −1 where the row is left out. */
  readonly domainOfRow: Int32Array;
}

/**
 * Groups the rows by their combination of values. `isLeftOut` marks rows that must not found a domain. A row with a
 * blank is left out if `blanks` is true, refused if it is false, and otherwise has that text for its value.
 */
export function findDomains(
  columns: readonly Labels[],
  blanks: boolean | string,
  isLeftOut: ((row: number) => boolean) | null,
): Domains {
  const domainOfRow = new Int32Array(columns[0].length);
  if (isLeftOut) for (let row = 0; row < domainOfRow.length; row++) if (isLeftOut(row)) domainOfRow[row] = LEFT_OUT;
  const stand = typeof blanks === 'string' ? blanks : null;
  // A row that is blank in a later column must not found a group in an earlier one.
  if (stand === null) for (const column of columns.slice(1)) markBlanks(column, domainOfRow);
  const found = columns.reduce<string[][]>((groups, column) => divide(groups, column, stand, domainOfRow), [[]]);
  if (!blanks && domainOfRow.includes(BLANK)) {
    const { length } = domainOfRow.filter((domain) => domain === BLANK);
    throw blanksError('domain', 'domainColumns', length, domainOfRow.indexOf(BLANK));
  }

  const order = [...found.keys()].sort((a, b) => compareValues(found[a], found[b]));
  const place = new Int32Array(order.length);
  order.forEach((domain, index) => (place[domain] = index));
  renumber(domainOfRow, place);
  const values = order.map((domain) => found[domain]);
  return { labels: values.map(labelOf), values, domainOfRow };
}

function markBlanks(column: Labels, groupOfRow: Int32Array): void {
  for (let row = 0; row < groupOfRow.length; row++)
    if (groupOfRow[row] >= 0 && isBlank(column.at(row))) groupOfRow[row] = BLANK;
}

/** Divides each group by one more column, and gives the new groups' values. `stand` takes the place of a blank. */
function divide(groups: readonly string[][], column: Labels, stand: string | null, groupOfRow: Int32Array): string[][] {
  const parts: string[][] = [];
  const known = mapped(groups, () => new Map<unknown, number>());
  const add = (group: number, value: ReturnType<Labels['at']>) => {
    const text = isBlank(value) ? stand : String(value);
    // A number and its text are one value.
    const part = text === null ? BLANK : (known[group].get(text) ?? parts.push([...groups[group], text]) - 1);
    known[group].set(value, part).set(text, part);
    if (parts.length <= MAX_DOMAINS) return part;
    const message = `These columns make more than ${formatCount(MAX_DOMAINS)} domains. Choose coarser ones.`;
    throw new InputError('LIMIT_EXCEEDED', 'domainColumns', message, { most: MAX_DOMAINS });
  };
  for (let row = 0; row < groupOfRow.length; row++) {
    const group = groupOfRow[row];
    if (group < 0) continue;
    const value = column.at(row);
    groupOfRow[row] = known[group].get(value) ?? add(group, value);
  }
  return parts;
}

function renumber(groupOfRow: Int32Array, place: Int32Array): void {
  for (let row = 0; row < groupOfRow.length; row++)
    groupOfRow[row] = groupOfRow[row] < 0 ? LEFT_OUT : place[groupOfRow[row]];
}

function isBlank(value: unknown): boolean {
  return value === null || value === undefined || value === '' || Number.isNaN(value);
}

/** Values that could be mistaken for the separator are quoted, so that no two combinations share a label. */
export function labelOf(values: readonly string[]): string {
  if (values.length === 1) return values[0];
  return values.map((value) => (/^"|(^| )\/( |$)/.test(value) ? JSON.stringify(value) : value)).join(SEPARATOR);
}

export function compareValues(left: readonly string[], right: readonly string[]): number {
  let column = 0;
  while (column < left.length - 1 && left[column] === right[column]) column++;
  const sizeA = sizeOf(left[column]);
  const sizeB = sizeOf(right[column]);
  return (sizeA === sizeB ? left[column] < right[column] : sizeA < sizeB) ? -1 : 1;
}

function sizeOf(text: string): number {
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : Infinity;
}

/** As `findDomains`, but a blank is a value like any other. `field` is the input that names the columns. */
export function findGroups(columns: readonly Labels[], isLeftOut: (row: number) => boolean, field: string): Domains {
  return rewording(
    () => findDomains(columns, '(blank)', isLeftOut),
    ({ message }) => ({ field, message: message.replace('domains', 'groups') }),
  );
}
