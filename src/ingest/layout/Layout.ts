import type { Notice } from '../../solver/index.js';
import { checkShape } from '../limits.js';
import { badInput, listSome } from '../messages.js';
import { extentOf, type Cell } from '../table/Cells.js';
import type { Table } from '../table/Table.js';
import { TableBuilder, type Forecast } from '../table/TableBuilder.js';
import { findHeader, type Header } from './findHeader.js';
import { findNotes } from './findNotes.js';
import { Gaps } from './Gaps.js';
import { isSubheader } from './isSubheader.js';
import { quoteRow, type Row } from './Row.js';
import { RowLengths } from './RowLengths.js';
import { Shape } from './Shape.js';

/** Rows wait in a window of one to two times this many: the first ones show the header, the last ones the notes. */
const WINDOW = 100;

interface Body {
  readonly shape: Shape;
  readonly header: Row | null;
  readonly lengths: RowLengths | null;
}

/** Picks the table out of a stream of lines or sheet rows, leaving the titles, blank rows and notes around it. */
export class Layout {
  private readonly builder: TableBuilder;
  private readonly waiting: Row[] = [];
  private readonly skipped: Row[] = [];
  private readonly warnings: Notice[] = [];
  private readonly gaps = new Gaps();
  private body: Body | null = null;
  private rowsSeen = 0;
  private followsBlank = false;

  constructor(
    private readonly noun: 'line' | 'row',
    private readonly headerRow: number | undefined,
    forecast?: Forecast,
  ) {
    this.builder = new TableBuilder(noun, forecast);
  }

  add(cells: Cell[], position: number): void {
    const extent = extentOf(cells);
    if (extent === 0 || position < (this.headerRow ?? 0)) {
      this.skip(1);
      return;
    }
    checkShape(0, extent);
    this.rowsSeen++;
    this.waiting.push({ cells, position, followsBlank: this.followsBlank });
    this.followsBlank = false;
    if (this.waiting.length === 2 * WINDOW) {
      this.body ??= this.begin();
      for (const row of this.waiting.splice(0, this.waiting.length - WINDOW)) this.keep(row, this.body);
    }
  }

  /** Counts rows that hold nothing. */
  skip(count: number): void {
    this.rowsSeen += count;
    this.followsBlank ||= count > 0;
  }

  finish(reading: Table['reading']): Table {
    const body = this.body ?? this.begin();
    const notes = this.waiting.splice(findNotes(this.waiting, body.shape, body.lengths?.length ?? null));
    for (const row of this.waiting) this.keep(row, body);

    const { shape, header, lengths } = body;
    const { columns, rowCount, placeOf } = this.builder;
    return {
      names: header?.cells.map(String) ?? null,
      columns,
      placeOf,
      reading: {
        ...reading,
        headerRow: header?.position ?? null,
        skippedRows: this.rowsSeen - rowCount - (header ? 1 : 0),
      },
      warnings: [
        ...this.warnings,
        ...this.skippedWarnings([...this.skipped, ...notes]),
        ...this.gaps.warnings(this.noun, shape.width),
        ...(lengths?.warnings() ?? []),
      ],
    };
  }

  /** Takes the header, and what stands above it, off the waiting rows. */
  private begin(): Body {
    const { waiting, headerRow, noun } = this;
    if (headerRow && waiting.at(0)?.position !== headerRow) {
      throw badInput('headerRow', `headerRow is ${headerRow}, but that ${noun} is blank or past the end of the file.`);
    }
    if (waiting.length === 0) throw badInput(null, 'The file is empty. A frame needs a row for each unit.');

    const shape = new Shape(waiting);
    const found: Header =
      headerRow === undefined ? findHeader(waiting, shape) : { index: 0, exists: headerRow > 0, isSure: true };
    this.skipped.push(...waiting.splice(0, found.index));
    const first = waiting[0];
    if (!found.isSure) this.warnings.push(this.headerWarning(first, found.exists));
    if (found.exists) {
      waiting.shift();
      this.builder.widen(extentOf(first.cells));
      if (waiting.length > 1 && isSubheader(waiting[0], shape)) this.skipped.push(...waiting.splice(0, 1));
    }
    const lengths = noun === 'line' ? new RowLengths(first, waiting) : null;
    return { shape, header: found.exists ? first : null, lengths };
  }

  private keep(row: Row, { header, lengths }: Body): void {
    const { cells } = row;
    // Files joined end to end repeat their header.
    const repeatsHeader = header?.cells.every((name, index) => name === (cells[index] ?? ''));
    const isComment = lengths && cells.length < lengths.length && String(cells[0]).startsWith('# ');
    if (repeatsHeader || isComment) {
      this.skipped.push(row);
      return;
    }
    lengths?.check(row);
    this.gaps.see(row);
    this.builder.add(cells, row.position);
  }

  private headerWarning(row: Row, isHeader: boolean): Notice {
    const cited = `${this.noun} ${row.position} (${quoteRow(row)})`;
    const message = isHeader
      ? `Although it holds numbers, ${cited} was taken for the header. If it is a unit, set headerRow to 0.`
      : `No header was found, so ${cited} is a unit. If it names the columns, set headerRow to ${row.position}.`;
    return { code: 'HEADER_ASSUMED', message };
  }

  private skippedWarnings(rows: readonly Row[]): Notice[] {
    if (rows.length === 0) return [];
    const cited = listSome(rows, (row) => `${this.noun} ${row.position} (${quoteRow(row)})`);
    const advice =
      this.headerRow === undefined && this.skipped.length > 0 ? ' If the header is among them, set headerRow.' : '';
    return [{ code: 'ROWS_SKIPPED', message: `Left out as titles or notes: ${cited}.${advice}` }];
  }
}
