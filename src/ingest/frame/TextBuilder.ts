import type { TextColumn } from '../types.js';

export type Texts = Pick<TextColumn, 'bytes' | 'ends'>;

/** Packs texts end to end as UTF-8, so that millions of them put no load on the garbage collector. */
export class TextBuilder {
  bytes = Buffer.alloc(256);
  ends = new Uint32Array(64);
  length = 0;
  private size = 0;

  push(text: string): void {
    if (this.length === this.ends.length) {
      const ends = new Uint32Array(2 * this.length);
      ends.set(this.ends);
      this.ends = ends;
    }
    // One UTF-16 code unit takes at most three bytes.
    const needed = this.size + 3 * text.length;
    if (needed > this.bytes.length) {
      const bytes = Buffer.alloc(Math.ceil(1.5 * needed));
      this.bytes.copy(bytes, 0, 0, this.size);
      this.bytes = bytes;
    }
    this.size += this.write(text);
    this.ends[this.length++] = this.size;
  }

  at(row: number): string {
    return this.bytes.toString('utf8', startOf(this.ends, row), this.ends[row]);
  }

  /** Copies into arrays that own exactly their memory, as a transfer between threads needs. */
  finish(): Texts {
    return { bytes: new Uint8Array(this.bytes.subarray(0, this.size)), ends: this.ends.slice(0, this.length) };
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
