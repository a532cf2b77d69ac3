import { startOf } from '../frame/TextBuilder.js';
import type { Cells } from '../table/Cells.js';
import { isMissing, isNumber, parseNumber, type DecimalMark } from './parseNumber.js';
import { parsePlainNumber } from './parsePlainNumber.js';

/** A whole column read under one decimal mark. */
export interface NumberReading {
  /** Null where either mark gives these values. */
  readonly mark: DecimalMark | null;
  /** NaN for a blank and for a cell that is no number. */
  readonly values: Float64Array;
  readonly faultCount: number;
  readonly firstFault: number;
  /** The first row of each unit, among the values other than zero. */
  readonly units: ReadonlyMap<string, number>;
}

/** The readings that fit a column best: none where it is mostly not numbers, two where its decimal mark is open. */
export function readNumbers(cells: Cells, decimal: DecimalMark | undefined): NumberReading[] {
  const sample = sampleOf(cells);
  if (!looksLikeNumbers(sample)) return [];
  if (!cells.texts.includes('.') && !cells.texts.includes(',')) return [{ ...readUnder('.', cells), mark: null }];
  if (decimal) return [readUnder(decimal, cells)];

  const [pointFits, commaFits] = (['.', ','] as const).map(
    (mark) => sample.filter((cell) => typeof cell === 'string' && parseNumber(cell, mark)).length,
  );
  if (pointFits !== commaFits) return [readUnder(pointFits > commaFits ? '.' : ',', cells)];

  const point = readUnder('.', cells);
  const comma = readUnder(',', cells);
  if (point.faultCount !== comma.faultCount) return [point.faultCount < comma.faultCount ? point : comma];
  return firstDifference(point, comma) < 0 ? [{ ...point, mark: null }] : [point, comma];
}

export function firstDifference(reading: NumberReading, other: NumberReading): number {
  return reading.values.findIndex((value, row) => !Object.is(value, other.values[row]));
}

/** Mostly numbers, or many different ones beside a mark or two, such as "x" for a value that is withheld. */
function looksLikeNumbers(sample: readonly (string | number)[]): boolean {
  const numbers = sample.filter(isNumber);
  const distinctNumbers = new Set(numbers).size;
  const distinctOthers = new Set(sample).size - distinctNumbers;
  return numbers.length > 0 && (2 * numbers.length >= sample.length || distinctNumbers > 3 * distinctOthers);
}

const SAMPLE_SIZE = 1000;

/** Cells that are not missing, from all over the column. */
function sampleOf(cells: Cells): (string | number)[] {
  const step = Math.ceil(cells.length / SAMPLE_SIZE);
  const sample = [];
  for (let start = 0; start < cells.length; start += step) {
    const end = Math.min(start + step, cells.length);
    let row = start;
    while (row < end && isMissing(cells.at(row))) row++;
    if (row < end) sample.push(cells.at(row));
  }
  return sample;
}

function readUnder(mark: DecimalMark, cells: Cells): NumberReading {
  const { bytes, ends } = cells.texts;
  const markByte = mark.charCodeAt(0);
  const values = new Float64Array(cells.length);
  const units = new Map<string, number>();
  let faultCount = 0;
  let firstFault = -1;
  let lastUnit: string | null = null;

  for (let row = 0; row < values.length; row++) {
    const start = startOf(ends, row);
    let value = start === ends[row] ? cells.numberAt(row) : parsePlainNumber(bytes, start, ends[row], markByte);
    let unit = '';
    if (Number.isNaN(value) && start < ends[row]) {
      const text = cells.texts.at(row);
      const amount = parseNumber(text, mark);
      if (amount) ({ value, unit } = amount);
      else if (!isMissing(text) && faultCount++ === 0) firstFault = row;
    }
    values[row] = value;
    if (unit !== lastUnit && Math.abs(value) > 0) {
      if (!units.has(unit)) units.set(unit, row);
      lastUnit = unit;
    }
  }
  return { mark, values, faultCount, firstFault, units };
}
