import { checkShape } from '../../limits.js';
import type { Cell } from '../../table/Cells.js';
import type { Workbook } from './readWorkbook.js';
import { RichText } from './RichText.js';
import { toCell } from './toCell.js';
import type { Attributes, XmlHandler } from './XmlArchive.js';

export type OnRow = (cells: Cell[], rowNumber: number, isHidden: boolean) => void;

/** Turns the XML of a sheet into its rows that hold something. */
export class SheetHandler implements XmlHandler {
  private readonly richText = new RichText();
  private cells: Cell[] = [];
  private rowNumber = 0;
  private isHidden = false;
  private column = -1;
  private attributes: Attributes = {};
  private value: string | null = null;
  private formula: string | null = null;

  constructor(
    private readonly workbook: Workbook,
    private readonly onRow: OnRow,
    readonly hasEnough = () => false,
  ) {}

  /** Rows and cells may leave out their references, and then follow the ones before. */
  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      this.attributes = attributes;
      this.value = this.formula = null;
    } else if (name === 'row') {
      this.rowNumber = Number(attributes.r ?? this.rowNumber + 1);
      this.isHidden = attributes.hidden === '1' || attributes.hidden === 'true';
      this.cells = [];
      this.column = -1;
    } else {
      this.richText.open(name);
    }
  }

  close(name: string, text: string): void {
    if (name === 'v') this.value = text;
    else if (name === 'f') this.formula = text;
    else if (name === 'c') this.addCell(this.currentCell());
    else if (name === 'row' && this.cells.length > 0) this.onRow(this.cells, this.rowNumber, this.isHidden);
    else this.richText.close(name, text);
  }

  private currentCell(): Cell {
    const { t: type = 'n', s: style = 0 } = this.attributes;
    if (type === 'inlineStr') return this.richText.take();
    // A formula that was never calculated has no value, and must not pass for a blank.
    if (this.formula !== null && (type === 'n' ? !this.value : this.value === null)) return `=${this.formula}`;
    return toCell(this.value ?? '', type, Number(style), this.workbook);
  }

  private addCell(cell: Cell): void {
    if (cell === '') return;
    checkShape(0, this.column + 1);
    while (this.cells.length < this.column) this.cells.push('');
    this.cells[this.column] = cell;
  }
}

/** From 0, for a reference such as AB12. */
function columnOf(reference: string): number {
  let column = 0;
  for (let index = 0; reference.charCodeAt(index) >= 0x41; index++)
    column = 26 * column + (reference.charCodeAt(index) & 0x1f);
  return column - 1;
}
