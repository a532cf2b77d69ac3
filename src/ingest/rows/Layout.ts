import { checkRawShape } from '../limits.js';
import { badInput, setting } from '../messages.js';
import type { ReadOptions } from '../readOptions.js';
import { addingRows } from '../RowSet.js';
import type { Amounts } from '../sums/Amounts.js';
import { findAmounts } from '../sums/findAmounts.js';
import type { Cells } from '../table/Cells.js';
import type { Grid } from '../table/Grid.js';
import type { Reason, Remedy, Warning } from '../types.js';
import { findHeader, type Header } from './findHeader.js';
import { quoteRow, Row } from './Row.js';
import { Shape } from './Shape.js';
import { findLabels, type Label } from './totalLabels.js';

/** How many rows, blank ones aside, show the header and the shape of the data. */
export const FIRST_ROWS = 200;

const LONGEST_FOOT = 20;

export interface Head extends Header {
  readonly shape: Shape;
}

/** What the rules see of a file, and what they have made of its rows so far. */
export class Layout {
  /** By reason, in the order in which they were found. */
  readonly leftOut = new Map<Reason, number[]>();
  /** Rows that look like totals, and get a warning unless they are left out. */
  readonly doubtful = new Set<number>();
  private readonly isOut: Uint8Array;
  private foundHead: Head | undefined;
  private foundAmounts: Amounts[] | undefined;
  private foundTexts: Cells[] | undefined;
  private foundLabels: Map<number, Label> | undefined;

  constructor(
    readonly grid: Grid,
    readonly options: ReadOptions,
    readonly warnings: Warning[],
  ) {
    this.isOut = new Uint8Array(grid.rowCount);
  }

  /** Whether a row is still taken for a unit. */
  readonly isUnit = (row: number): boolean => this.isOut[row] === 0;

  leaveOut(row: number, reason: Reason): void {
    if (!this.isUnit(row)) return;
    this.isOut[row] = 1;
    const rows = this.leftOut.get(reason);
    if (rows) rows.push(row);
    else this.leftOut.set(reason, [row]);
  }

  /** It is looked for on first use, among the rows that earlier rules have left in. */
  get head(): Head {
    return (this.foundHead ??= this.findHead());
  }

  /** By row, the labels that totals and statistics have. They too are looked for on first use. */
  get labels(): ReadonlyMap<number, Label> {
    return (this.foundLabels ??= findLabels(this.grid, this.isUnit));
  }

  /** The columns of numbers, likewise. */
  get amounts(): readonly Amounts[] {
    return (this.foundAmounts ??= findAmounts(this.grid, this.options, this.isUnit));
  }

  get textColumns(): readonly Cells[] {
    return (this.foundTexts ??= this.grid.columns.filter((_, index) =>
      this.amounts.every(({ column }) => column !== index),
    ));
  }

  readonly hasAmount = (row: number): boolean => this.amounts.some((column) => !Number.isNaN(column.at(row)));

  /** Whether a row is the first unit, or has nothing below it but labelled totals and statistics. */
  isAtEnd(row: number): boolean {
    const isFoot = (other: number) => (this.labels.get(other)?.kind ?? 'hint') !== 'hint';
    let below = this.nextUnit(row, 1);
    for (let count = 0; count < LONGEST_FOOT && isFoot(below); count++) below = this.nextUnit(below, 1);
    return below < 0 || this.nextUnit(row, -1) < 0;
  }

  /** The rows that are still taken for units, apart from these. */
  unitsBut(others: Iterable<number>): Int32Array {
    const isOut = this.isOut.slice();
    for (const row of others) isOut[row] = 1;
    const rows = new Int32Array(isOut.length);
    let count = 0;
    for (let row = 0; row < isOut.length; row++) if (isOut[row] === 0) rows[count++] = row;
    return rows.subarray(0, count);
  }

  /** How many units have a blank in this column, and how many do not. */
  countCells(cells: Cells): { blank: number; filled: number } {
    let [units, filled] = [this.grid.rowCount, cells.countFilled()];
    for (let row = this.isOut.indexOf(1); row >= 0; row = this.isOut.indexOf(1, row + 1)) {
      units--;
      if (!cells.isBlankAt(row)) filled--;
    }
    return { blank: units - filled, filled };
  }

  /** The nearest unit past this row, going down (step 1) or up (step -1), or -1. */
  nextUnit(row: number, step: 1 | -1): number {
    return step > 0 ? this.isOut.indexOf(0, row + 1) : row > 0 ? this.isOut.lastIndexOf(0, row - 1) : -1;
  }

  /** Up to `count` units past this row, the nearest first. */
  unitsPast(row: number, step: 1 | -1, count: number): Row[] {
    const rows: Row[] = [];
    for (let next = this.nextUnit(row, step); next >= 0 && rows.length < count; next = this.nextUnit(next, step)) {
      rows.push(this.rowAt(next));
    }
    return rows;
  }

  rowAt(index: number, missing = this.options.missing): Row {
    return new Row(this.grid, index, missing);
  }

  /** Such as `line 7 ("Total 700")`. */
  readonly cite = (row: number): string => `${this.grid.placeOf(row)} (${quoteRow(this.rowAt(row, []))})`;

  /** The remedy that adds these rows of the grid to an option, by their lines or sheet rows. */
  adding(option: 'skipRows' | 'keepRows', rows: readonly number[], reasons?: readonly Reason[]): Remedy[] {
    const positions = rows.map((row) => this.grid.positions[row]);
    return addingRows(this.options, option, positions, reasons);
  }

  /** The two remedies for rows in doubt: to leave them all out, and to keep them all. */
  eitherWay(rows: readonly number[], reasons?: readonly Reason[]): Remedy[] {
    return [...this.adding('skipRows', rows, reasons), ...this.adding('keepRows', rows, reasons)];
  }

  private findHead(): Head {
    const { grid, options } = this;
    const { headerRow } = options;
    const start = headerRow ? grid.positions.subarray(0, grid.rowCount).indexOf(headerRow) : 0;
    if (headerRow && !this.isUnit(start)) {
      const message = `headerRow is ${headerRow}, but that ${grid.noun} is blank, skipped or past the end of the file.`;
      throw badInput('headerRow', message, setting('headerRow', ''), { row: headerRow });
    }
    const rows = this.unitsPast(start - 1, 1, FIRST_ROWS);
    if (rows.length === 0) {
      const remedies = options.skipRows ? setting('skipRows', '') : [];
      throw badInput(
        null,
        `The file is empty${options.skipRows ? ' but for skipRows' : ''}. A frame needs a row for each unit.`,
        remedies,
      );
    }

    const shape = new Shape(rows, grid.columns);
    const unitCount = grid.rowCount - [...this.leftOut.values()].reduce((sum, { length }) => sum + length, 0) - start;
    checkRawShape(unitCount, unitCount * shape.width);
    const header =
      headerRow === undefined ? findHeader(rows, shape) : { row: rows[0], exists: headerRow > 0, isSure: true };
    if (header.exists) this.isOut[header.row.index] = 1;
    return { ...header, shape };
  }
}
