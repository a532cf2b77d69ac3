import type { Cell } from './Cells.js';

/** A number as JSON or a workbook spells it. It stays text where a double would lose digits of an id, or overflow. */
export function numberCell(literal: string): Cell {
  const value = Number(literal);
  const isLong = Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(literal);
  return isLong || !Number.isFinite(value) ? literal : value;
}

/** ISO 8601, without the time of day where that is midnight. */
export function dateCell(date: Date): string {
  if (Number.isNaN(date.getTime())) return 'invalid date';
  return date.toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, '');
}
