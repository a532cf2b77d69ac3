import { TextBuilder } from '../frame/TextBuilder.js';
import { mayLabelTotal } from '../totals/totalLabels.js';

/** Text as `cleanText` leaves it, or a finite number that the format itself has typed. The empty text is a blank. */
export type Cell = string | number;

/** One column as it was read, before its type is decided. */
export class Cells {
  /** Empty where the cell is a typed number. */
  readonly texts = new TextBuilder();
  /** Rows whose text could name a total. They are noted on the way in, which saves decoding every text again. */
  totalLabelRows: number[] = [];
  private numbers = new Float64Array(0);

  get length(): number {
    return this.texts.length;
  }

  get hasTypedNumbers(): boolean {
    return this.numbers.length > 0;
  }

  get isBlank(): boolean {
    return !this.hasTypedNumbers && this.texts.size === 0;
  }

  push(cell: Cell): void {
    const row = this.length;
    if (typeof cell === 'string') {
      if (mayLabelTotal(cell)) this.totalLabelRows.push(row);
      this.texts.push(cell);
      return;
    }
    if (row >= this.numbers.length) {
      const numbers = new Float64Array(2 * row + 64).fill(NaN);
      numbers.set(this.numbers);
      this.numbers = numbers;
    }
    // Adding 0 turns minus zero into zero.
    this.numbers[row] = cell + 0;
    this.texts.push('');
  }

  at(row: number): Cell {
    const number = this.numberAt(row);
    return Number.isNaN(number) ? this.texts.at(row) : number;
  }

  /** NaN where the cell is not a typed number. */
  numberAt(row: number): number {
    return row < this.numbers.length ? this.numbers[row] : NaN;
  }

  /** Takes out these total rows, given in rising order. */
  removeTotals(rows: readonly number[]): void {
    const { numbers } = this;
    rows.forEach((row, index) => numbers.copyWithin(row - index, row + 1, rows.at(index + 1)));
    numbers.fill(NaN, this.length - rows.length);
    this.texts.remove(rows);
    this.totalLabelRows = [];
  }
}

/** The length of a row without the blanks at its end. */
export function extentOf(cells: readonly (Cell | undefined)[]): number {
  let extent = cells.length;
  while (extent > 0 && (cells[extent - 1] ?? '') === '') extent--;
  return extent;
}
