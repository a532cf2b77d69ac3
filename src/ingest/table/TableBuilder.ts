import { checkShape, checkUnpackedSize, FILE_LIMITS } from '../limits.js';
import { Cells, extentOf, type Cell } from './Cells.js';
import type { PlaceOf } from './Table.js';

/** What a first pass has found out about a whole file. */
export interface Forecast {
  readonly leastRows: number;
  /** In characters. */
  readonly length: number;
}

const ROWS_TO_JUDGE_BY = 20_000;

/** Turns rows into columns within the limits, and remembers where each row stood. */
export class TableBuilder {
  readonly columns: Cells[] = [];
  rowCount = 0;
  private textLength = 0;
  /** The rows whose position does not follow from that of the row before. */
  private readonly jumps: { row: number; position: number }[] = [];
  private nextPosition = NaN;

  /** `noun` is what the format counts positions in. */
  constructor(
    private readonly noun: 'line' | 'row' | 'record',
    private readonly forecast?: Forecast,
  ) {}

  add(cells: readonly (Cell | undefined)[], position: number): void {
    const { columns } = this;
    this.widen(extentOf(cells));
    for (let index = 0; index < columns.length; index++) {
      const cell = cells[index] ?? '';
      if (typeof cell === 'string') this.textLength += cell.length;
      columns[index].push(cell);
    }
    checkUnpackedSize(this.textLength);

    if (position !== this.nextPosition) this.jumps.push({ row: this.rowCount, position });
    this.nextPosition = position + 1;
    this.rowCount++;
    if (this.rowCount === ROWS_TO_JUDGE_BY && this.forecast) this.prepareFor(this.forecast);
  }

  readonly placeOf: PlaceOf = (row) => {
    const jump = this.jumps.findLast((candidate) => candidate.row <= row) ?? { row: 0, position: 1 };
    return `${this.noun} ${jump.position + row - jump.row}`;
  };

  /** Makes room for one more row of this many cells. A new column is blank in the rows so far. */
  widen(width: number): void {
    checkShape(this.rowCount + 1, Math.max(this.columns.length, width));
    while (this.columns.length < width) {
      const cells = new Cells();
      while (cells.length < this.rowCount) cells.push('');
      this.columns.push(cells);
    }
  }

  /** Refuses now what would pass a limit later, or else makes room for it. */
  private prepareFor({ leastRows, length }: Forecast): void {
    checkShape(leastRows, this.columns.length);
    const cellCount = this.rowCount * this.columns.length;
    const factor = Math.min(length / (this.textLength + cellCount), FILE_LIMITS.cells / cellCount);
    for (const { texts } of this.columns) texts.reserve(1.1 * factor);
  }
}
