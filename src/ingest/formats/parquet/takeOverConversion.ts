import type { SchemaElement } from 'hyparquet';
import type { Cell } from '../../table/Cells.js';
import { cleanText } from '../../table/cleanText.js';
import { dateCell, numberCell } from '../../table/typedCells.js';

/**
 * Gives the function that turns this column's values into cells. The library would round a decimal to a double,
 * which loses digits of long ids, so the element is changed to make it hand decimals over as it finds them.
 */
export function takeOverConversion(element: SchemaElement): (value: unknown) => Cell {
  const { type, converted_type: converted, logical_type: logical } = element;
  if (converted === 'DECIMAL' || logical?.type === 'DECIMAL') {
    const scale = logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0);
    delete element.converted_type;
    delete element.logical_type;
    return (value) => (value == null ? '' : decimalCell(value as Uint8Array | bigint | number, scale));
  }
  if (logical?.type === 'DATE') element.converted_type = 'DATE';
  return type === 'FLOAT' ? (value) => toCell(typeof value === 'number' ? shortestDecimal(value) : value) : toCell;
}

function toCell(value: unknown): Cell {
  if (value == null || Number.isNaN(value)) return '';
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'string') return cleanText(value);
  if (typeof value === 'bigint') return numberCell(String(value));
  if (value instanceof Date) return dateCell(value);
  if (value instanceof Uint8Array) return cleanText(Buffer.from(value).toString());
  return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? numberCell(String(inner)) : inner));
}

/** Bytes hold the unscaled value in two's complement, high byte first. */
function decimalCell(value: Uint8Array | bigint | number, scale: number): Cell {
  const unscaled =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${Buffer.from(value).toString('hex')}`))
      : BigInt(value);
  const divisor = 10n ** BigInt(scale);
  return numberCell(unscaled % divisor === 0n ? String(unscaled / divisor) : `${unscaled}e-${scale}`);
}

/** A 32-bit 0.1 widens to 0.10000000149. The shortest decimal that rounds to it is the number that was meant. */
function shortestDecimal(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
  return value;
}
