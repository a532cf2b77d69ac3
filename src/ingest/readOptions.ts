import iconv from 'iconv-lite';
import { z } from 'zod';
import { badInput, quote } from './messages.js';

export const READ_OPTIONS = {
  idColumn: 'the column that identifies units; it is kept as text and may have no blanks or repeats',
  sheet: "a workbook's sheet, by name or by position from 1",
  encoding: 'the encoding of a text file, such as utf-8, utf-16le or windows-1250',
  delimiter: 'what separates cells: comma, semicolon, tab, pipe, space, none or any one character',
  decimal: 'the decimal mark: point or comma',
  headerRow: 'the line or sheet row that names the columns, from 1; 0 where there is none',
} as const;

export type ReadOptions = z.output<typeof schema>;

/** Validates options as a query string or a command line gives them. Other keys are ignored; empty means not given. */
export function parseReadOptions(texts: Readonly<Record<string, unknown>>): ReadOptions {
  const given = Object.entries(texts).filter(([name, text]) => name in READ_OPTIONS && text != null && text !== '');
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;

  const name = result.error.issues[0].path[0] as keyof typeof READ_OPTIONS;
  const text = texts[name];
  const fault = typeof text === 'string' ? `cannot be ${quote(text)}` : 'must be given once, as text';
  throw badInput(name, `${name} ${fault}. It is ${READ_OPTIONS[name]}.`);
}

/** The delimiter of a file with one column. */
export const NO_DELIMITER = '';

const MARKS = new Map([
  ['comma', ','],
  ['point', '.'],
  ['dot', '.'],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['\\t', '\t'],
  ['pipe', '|'],
  ['space', ' '],
  ['none', NO_DELIMITER],
]);

const mark = z.string().transform((text) => MARKS.get(text.toLowerCase()) ?? text);

const schema = z
  .object({
    idColumn: z.string(),
    sheet: z.string(),
    encoding: z
      .string()
      .toLowerCase()
      .refine((name) => iconv.encodingExists(name) && !/base64|hex/.test(name)),
    delimiter: mark.pipe(z.string().regex(/^[^"\r\n\p{L}\p{N}]?$/u)),
    decimal: mark.pipe(z.enum(['.', ','])),
    headerRow: z
      .string()
      .regex(/^\d{1,8}$/)
      .transform(Number),
  })
  .partial();
