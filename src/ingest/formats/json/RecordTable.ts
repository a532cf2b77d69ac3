import type { Notice } from '../../../solver/index.js';
import { checkShape } from '../../limits.js';
import { badInput } from '../../messages.js';
import type { Cell } from '../../table/Cells.js';
import { cleanText } from '../../table/cleanText.js';
import type { Table } from '../../table/Table.js';
import { TableBuilder } from '../../table/TableBuilder.js';

/** Gathers JSON records into columns, one for each key that any of them has. Bare values make one column. */
export class RecordTable {
  private readonly builder = new TableBuilder('record');
  private readonly indexes = new Map<string, number>();
  private holdsObjects: boolean | undefined;

  add(record: unknown): void {
    const position = this.builder.rowCount + 1;
    this.holdsObjects ??= isObject(record);
    if (Array.isArray(record) || isObject(record) !== this.holdsObjects) {
      throw badInput(
        null,
        `Record ${position} breaks the form [{"id": "a", "size": 12}, ...]. Save one object for each unit.`,
      );
    }
    const cells: Cell[] = [];
    if (isObject(record)) this.spread(record, '', cells);
    else cells.push(toCell(record));
    this.builder.widen(this.indexes.size);
    this.builder.add(cells, position);
  }

  finish(reading: Table['reading'], warnings: readonly Notice[]): Table {
    const { columns, placeOf } = this.builder;
    return {
      names: this.holdsObjects ? [...this.indexes.keys()].map(cleanText) : null,
      columns,
      placeOf,
      reading,
      warnings,
    };
  }

  /** An object inside a record gives columns such as "size.staff". */
  private spread(object: Record<string, unknown>, prefix: string, cells: Cell[], depth = 0): void {
    for (const key in object) {
      const name = prefix + key;
      const value = object[key];
      if (isObject(value) && depth < DEEPEST) {
        this.spread(value, `${name}.`, cells, depth + 1);
        continue;
      }
      let index = this.indexes.get(name);
      if (index === undefined) {
        index = this.indexes.size;
        checkShape(0, index + 1);
        this.indexes.set(name, index);
      }
      cells[index] = toCell(value);
    }
  }
}

const DEEPEST = 10;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function toCell(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return cleanText(value);
  return value === null ? '' : JSON.stringify(value);
}
