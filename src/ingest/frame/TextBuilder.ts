import { checkUnpackedSize, FILE_LIMITS } from '../limits.js';
import type { TextColumn } from '../types.js';
import { allocate, copyBytes, release } from './memory.js';

export type Texts = Pick<TextColumn, 'bytes' | 'ends'>;

/** Texts below this size are copied when they are finished. Larger ones keep their spare room, which takes no memory. */
const MOST_COPIED_BYTES = 2 ** 20;

/** What one pass finds out about the first `length` texts. It saves most rules a pass of their own. */
interface Survey {
  length: number;
  filled: number;
  /** By byte, the row after the last whose text begins with it. */
  readonly pastLast: Int32Array;
}

/** Some first bytes, as marks among all 256, and the row from which on no text has any of them. */
interface Openers {
  readonly marks: Uint8Array;
  readonly end: number;
}

/** Packs texts end to end as UTF-8, so that millions of them put no load on the garbage collector. */
export class TextBuilder {
  bytes: Buffer = Buffer.alloc(256);
  ends: Uint32Array = new Uint32Array(64);
  length = 0;
  size = 0;
  private surveyed: Survey | undefined;

  push(text: string): void {
    // One UTF-16 code unit takes at most three bytes.
    this.makeRoom(3 * text.length);
    this.endText(this.size + this.write(text));
  }

  /** Puts texts from `row` on. They lie in `bytes` from `start` on, and end at `ends`. */
  append(row: number, bytes: Buffer, start: number, ends: Uint32Array): void {
    const end = ends[ends.length - 1];
    if (row + ends.length > this.ends.length) this.reserveRows(2 * (row + ends.length));
    this.padTo(row);
    this.makeRoom(end - start);
    copyBytes(bytes.subarray(start, end), this.bytes, this.size);
    moveEnds(ends, 0, ends.length, this.ends, row, start - this.size);
    this.setLength(row + ends.length);
  }

  /** For a caller that writes the next texts into `bytes` itself, and calls `endText` after each. */
  makeRoom(byteCount: number, textCount = 0): void {
    this.reserveRows(this.length + textCount);
    const needed = this.size + byteCount;
    if (needed <= this.bytes.length) return;
    checkUnpackedSize(needed);
    this.reserveBytes(2 * needed);
  }

  endText(end: number): void {
    if (this.length === this.ends.length) this.reserveRows(2 * this.length);
    this.ends[this.length++] = this.size = end;
  }

  /** Adds empty texts up to this length. */
  padTo(length: number): void {
    if (length > this.ends.length) this.reserveRows(Math.max(length, 2 * this.length));
    if (length <= this.length) return;
    this.ends.fill(this.size, this.length, length);
    this.length = length;
  }

  /** Makes room for this many times the texts so far. Growing by steps would copy them again and again. */
  reserve(factor: number, isShared = false): void {
    this.reserveRows(Math.ceil(factor * this.length), isShared);
    this.reserveBytes(Math.ceil(factor * this.size), isShared);
  }

  /** Empty past the last row. */
  at(row: number): string {
    return row < this.length ? this.bytes.toString('utf8', startOf(this.ends, row), this.ends[row]) : '';
  }

  sizeAt(row: number): number {
    return row < this.length ? this.ends[row] - startOf(this.ends, row) : 0;
  }

  /** 0 past the end of that text. */
  byteAt(row: number, offset: number): number {
    return offset >= 0 && offset < this.sizeAt(row) ? this.bytes[startOf(this.ends, row) + offset] : 0;
  }

  /** Whether any of the texts holds this character. */
  includes(character: string): boolean {
    return this.bytes.subarray(0, this.size).includes(character);
  }

  /** The next row from `from` on that begins with one of these bytes, or -1. An empty text counts as the byte 0. */
  findOpening(openers: Openers, from: number): number {
    const { bytes, ends } = this;
    const { marks, end } = openers;
    for (let row = from, start = from < end ? startOf(ends, from) : 0; row < end; start = ends[row++]) {
      if (marks[start < ends[row] ? bytes[start] : 0] !== 0) return row;
    }
    return -1;
  }

  openersOf(firstBytes: readonly number[]): Openers {
    const marks = new Uint8Array(256);
    for (const byte of firstBytes) marks[byte] = 1;
    const { pastLast } = this.survey();
    return { marks, end: firstBytes.reduce((end, byte) => Math.max(end, pastLast[byte]), 0) };
  }

  countFilled(): number {
    return this.survey().filled;
  }

  private survey(): Survey {
    const survey = (this.surveyed ??= { length: 0, filled: 0, pastLast: new Int32Array(256) });
    survey.filled += noteOpenings(this.bytes, this.ends, survey.length, this.length, survey.pastLast);
    survey.length = this.length;
    return survey;
  }

  setLength(length: number): void {
    this.length = length;
    this.size = startOf(this.ends, this.length);
  }

  /** Takes out these rows, given in rising order, and closes the gaps. */
  remove(rows: ArrayLike<number>): void {
    const { bytes, ends, length } = this;
    if (rows.length === 0 || rows[0] >= length) return;
    this.surveyed = undefined;
    this.setLength(rows[0]);
    let origin = 0;
    for (let index = 0; index < rows.length && rows[index] < length; index++) {
      const next = index + 1 < rows.length ? Math.min(rows[index + 1], length) : length;
      const start = ends[rows[index]];
      // Where no text is left before a gap, as before a header, the texts after it need not move.
      if (this.size === 0) origin = start;
      else bytes.copyWithin(origin + this.size, start, ends[next - 1]);
      moveEnds(ends, rows[index] + 1, next, ends, this.length, start - this.size);
      this.setLength(this.length + next - rows[index] - 1);
    }
    this.bytes = bytes.subarray(origin);
  }

  /** Gives arrays that have their buffers to themselves, as a transfer between threads needs. */
  finish(): Texts {
    const { bytes, ends, size, length } = this;
    return size + 4 * length > MOST_COPIED_BYTES
      ? { bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, size), ends: ends.subarray(0, length) }
      : { bytes: new Uint8Array(bytes.subarray(0, size)), ends: ends.slice(0, length) };
  }

  private reserveRows(count: number, isShared = false): void {
    if (count <= this.ends.length) return;
    const ends = new Uint32Array(allocate(4 * count, isShared));
    ends.set(this.ends.subarray(0, this.length));
    release(this.ends);
    this.ends = ends;
  }

  private reserveBytes(count: number, isShared = false): void {
    if (count <= this.bytes.length) return;
    const bytes = Buffer.from(allocate(Math.min(count, FILE_LIMITS.unpackedBytes), isShared));
    this.bytes.copy(bytes, 0, 0, this.size);
    release(this.bytes);
    this.bytes = bytes;
  }

  /** For short ASCII, which most cells are, a loop beats the call into Buffer's native code. */
  private write(text: string): number {
    const { bytes, size } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) return bytes.write(text, size, 3 * text.length);
      bytes[size + index] = code;
    }
    return text.length;
  }
}

/** Gives how many of these texts are not empty. */
function noteOpenings(bytes: Buffer, ends: Uint32Array, first: number, end: number, pastLast: Int32Array): number {
  let filled = 0;
  for (let row = first, start = startOf(ends, first); row < end; start = ends[row++]) {
    if (start < ends[row]) filled++;
    pastLast[start < ends[row] ? bytes[start] : 0] = row + 1;
  }
  return filled;
}

function moveEnds(ends: Uint32Array, first: number, end: number, target: Uint32Array, to: number, shift: number): void {
  for (let row = first; row < end; row++) target[to++] = ends[row] - shift;
}

export function startOf(ends: Uint32Array, row: number): number {
  return row === 0 ? 0 : ends[row - 1];
}

export function packTexts(length: number, textAt: (row: number) => string): Texts {
  const builder = new TextBuilder();
  for (let row = 0; row < length; row++) builder.push(textAt(row));
  return builder.finish();
}

/** Orders two rows by length first, so that 9 comes before 10. */
export function compareTexts({ bytes, ends }: Texts, row: number, otherRow: number): number {
  const start = startOf(ends, row);
  const otherStart = startOf(ends, otherRow);
  const length = ends[row] - start;
  let order = length - (ends[otherRow] - otherStart);
  for (let index = 0; order === 0 && index < length; index++) order = bytes[start + index] - bytes[otherStart + index];
  return order;
}
