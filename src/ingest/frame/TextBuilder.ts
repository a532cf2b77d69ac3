import { checkUnpackedSize, FILE_LIMITS } from '../limits.js';
import type { TextColumn } from '../types.js';

export type Texts = Pick<TextColumn, 'bytes' | 'ends'>;

/** Packs texts end to end as UTF-8, so that millions of them put no load on the garbage collector. */
export class TextBuilder {
  bytes = Buffer.alloc(256);
  ends = new Uint32Array(64);
  length = 0;
  size = 0;

  push(text: string): void {
    if (this.length === this.ends.length) this.reserveRows(2 * this.length);
    // One UTF-16 code unit takes at most three bytes.
    const needed = this.size + 3 * text.length;
    if (needed > this.bytes.length) {
      checkUnpackedSize(needed);
      this.reserveBytes(2 * needed);
    }
    this.size += this.write(text);
    this.ends[this.length++] = this.size;
  }

  /** Makes room for this many times the texts so far. Growing by steps would leave as much again in garbage. */
  reserve(factor: number): void {
    this.reserveRows(Math.ceil(factor * this.length));
    this.reserveBytes(Math.ceil(factor * this.size));
  }

  at(row: number): string {
    return this.bytes.toString('utf8', startOf(this.ends, row), this.ends[row]);
  }

  /** Whether any of the texts holds this ASCII character. */
  includes(character: string): boolean {
    return this.bytes.subarray(0, this.size).includes(character);
  }

  /** Takes out these rows, given in rising order, and closes the gaps. */
  remove(rows: readonly number[]): void {
    const { bytes, ends } = this;
    const starts = rows.map((row) => startOf(ends, row));
    let removedBytes = 0;
    rows.forEach((row, index) => {
      const isLast = index === rows.length - 1;
      const nextRow = isLast ? this.length : rows[index + 1];
      removedBytes += ends[row] - starts[index];
      bytes.copyWithin(ends[row] - removedBytes, ends[row], isLast ? this.size : starts[index + 1]);
      for (let kept = row + 1; kept < nextRow; kept++) ends[kept - index - 1] = ends[kept] - removedBytes;
    });
    this.size -= removedBytes;
    this.length -= rows.length;
  }

  /** Copies into arrays that own exactly their memory, as a transfer between threads needs. */
  finish(): Texts {
    return { bytes: new Uint8Array(this.bytes.subarray(0, this.size)), ends: this.ends.slice(0, this.length) };
  }

  private reserveRows(count: number): void {
    if (count <= this.ends.length) return;
    const ends = new Uint32Array(count);
    ends.set(this.ends);
    this.ends = ends;
  }

  /** Not zeroed, so that room which is never written to takes no memory. Nothing reads past `size`. */
  private reserveBytes(count: number): void {
    if (count <= this.bytes.length) return;
    const bytes = Buffer.allocUnsafeSlow(Math.min(count, FILE_LIMITS.unpackedBytes));
    this.bytes.copy(bytes, 0, 0, this.size);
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

export function startOf(ends: Uint32Array, row: number): number {
  return row === 0 ? 0 : ends[row - 1];
}

export function packTexts(length: number, textAt: (row: number) => string): Texts {
  const builder = new TextBuilder();
  for (let row = 0; row < length; row++) builder.push(textAt(row));
  return builder.finish();
}
