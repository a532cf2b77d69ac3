import { pipeline } from 'node:stream/promises';
import { CsvError, Parser } from 'csv-parse';
import type { Notice } from '../../../solver/index.js';
import { Layout } from '../../layout/Layout.js';
import { LONGEST_TEXT } from '../../limits.js';
import { badInput } from '../../messages.js';
import { NO_DELIMITER, type ReadOptions } from '../../readOptions.js';
import type { Table } from '../../table/Table.js';
import type { TextFile } from '../../text/openText.js';
import type { OnProgress } from '../../text/readBytes.js';
import { readText } from '../../text/readText.js';
import { checkLines } from './checkLines.js';
import { cleanField, csvOptions } from './csvOptions.js';
import { findDelimiter } from './findDelimiter.js';

export async function readDelimited(file: TextFile, options: ReadOptions, onProgress: OnProgress): Promise<Table> {
  await checkLines(file);
  const warnings = [...file.warnings];
  // Excel's own way to name the delimiter.
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(file.head)?.[1];
  const delimiter = options.delimiter ?? declared ?? findDelimiter(file.head, options.headerRow, warnings);

  const layout = new Layout('line', options.headerRow);
  const parser = new LineParser(delimiter, (fields, line, lineCount) => {
    if (lineCount > 1) checkQuotes(fields, line, lineCount, delimiter, warnings);
    if (line === 1 && declared) layout.skip(1);
    else layout.add(fields.map(cleanField), line);
  });
  try {
    await pipeline(readText(file, onProgress), parser);
  } catch (error) {
    // With lenient options, the parser fails only on a quoted cell that runs to the end or past the longest text.
    throw error instanceof CsvError ? unclosedQuote(parser.line) : error;
  }

  const { encoding, gzipped } = file;
  const table = layout.finish({
    format: 'DELIMITED',
    gzipped,
    encoding,
    delimiter: delimiter === NO_DELIMITER ? null : delimiter,
  });
  return { ...table, warnings: [...warnings, ...table.warnings] };
}

/** Hands each record over with its line as it is parsed. The parser's own `info` option builds an object a record. */
class LineParser extends Parser {
  /** Where the next record begins. */
  line = 1;
  declare private readonly state: { expectedRecordLength: number };

  constructor(
    delimiter: string,
    private readonly onRecord: (fields: string[], line: number, lineCount: number) => void,
  ) {
    super({ ...csvOptions(delimiter), max_record_size: 4 * LONGEST_TEXT });
  }

  override push(fields: string[] | null): boolean {
    if (fields === null) return super.push(null);
    // Otherwise the parser builds an error, stack and all, for every record that is not as long as a title.
    this.state.expectedRecordLength = fields.length;
    const { line } = this;
    this.line = this.info.lines + 1;
    try {
      if (!this.destroyed) this.onRecord(fields, line, this.line - line);
    } catch (error) {
      this.destroy(error as Error);
    }
    return true;
  }
}

/** A quote left open is closed by the next quote in the file, and the lines between vanish into one cell. */
function checkQuotes(
  fields: readonly string[],
  line: number,
  lineCount: number,
  delimiter: string,
  warnings: Notice[],
): void {
  const cell = fields.find((field) => field.includes('\n')) ?? '';
  const delimiterCount = delimiter === NO_DELIMITER ? 0 : cell.split(delimiter).length - 1;
  const holdsRows = delimiterCount >= (fields.length - 1) * (lineCount - 1);
  // The parser puts the opening quote back where the closing one stands in the middle of a cell.
  const closesBadly = cell.startsWith('"');
  if (closesBadly && (holdsRows || !/^"[^\n]*"/.test(cell))) throw unclosedQuote(line);
  if (holdsRows && delimiterCount > 0 && !warnings.some(({ code }) => code === 'ROWS_IN_ONE_CELL')) {
    const message = `Quotes make lines ${line} to ${line + lineCount - 1} one row. If they are several, remove the stray quotes.`;
    warnings.push({ code: 'ROWS_IN_ONE_CELL', message });
  }
}

function unclosedQuote(line: number): Error {
  return badInput(
    null,
    `A quote that opens in line ${line} is not closed. Close it, and double any quote inside a cell.`,
  );
}
