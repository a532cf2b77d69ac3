import { areEqual, hashText, wordsOf } from './hashText.js';
import { release } from './memory.js';
import { compareTexts, startOf, type Texts } from './TextBuilder.js';

export interface Tally {
  readonly missingCount: number;
  readonly distinctCount: number;
  readonly firstBlank: number | null;
  /** The earliest row that repeats a text, after the row where that text first stood. */
  readonly firstRepeat: readonly [number, number] | null;
}

/** Room for the most rows that a frame may have. */
const ROW_BITS = 0x1ff_ffff;

/**
 * Counts blanks and distinct texts in linear time, with an open-addressed table: a Set holds only 2^24 entries.
 * It stops once it has found `most` distinct texts. `onNew` gets the first row of each.
 */
export function tallyTexts(texts: Texts, most = Infinity, onNew?: (row: number) => void): Tally {
  const { bytes, ends } = texts;
  if (most === Infinity && areRising(texts)) {
    return { missingCount: 0, distinctCount: ends.length, firstBlank: null, firstRepeat: null };
  }
  const mask = 2 ** Math.ceil(Math.log2(1.5 * Math.min(ends.length, most) + 2)) - 1;
  // A slot holds a row plus one, under the top bits of its hash, which spare most comparisons.
  const slots = new Int32Array(mask + 1);
  const words = wordsOf(bytes);
  const batch = new Int32Array(2 * BATCH);
  let missingCount = 0;
  let distinctCount = 0;
  let firstBlank: number | null = null;
  let firstRepeat: [number, number] | null = null;

  for (let row = 0; row < ends.length && distinctCount < most; row++) {
    if (row % BATCH === 0) hashBatch(words, ends, row, slots, batch);
    const start = startOf(ends, row);
    if (start === ends[row]) {
      missingCount++;
      firstBlank ??= row;
      continue;
    }
    const hash = batch[2 * (row % BATCH)];
    let slot = hash & mask;
    const tag = hash & ~ROW_BITS;
    while (
      slots[slot] !== 0 &&
      !((slots[slot] & ~ROW_BITS) === tag && areSame(words, ends, (slots[slot] & ROW_BITS) - 1, row))
    ) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] === 0) {
      slots[slot] = tag | (row + 1);
      distinctCount++;
      onNew?.(row);
    } else {
      firstRepeat ??= [(slots[slot] & ROW_BITS) - 1, row];
    }
  }
  release(slots);
  return { missingCount, distinctCount, firstBlank, firstRepeat };
}

const BATCH = 256;

/**
 * Puts each row's hash into `batch`, and beside it what its slot holds. That is only read so that the processor fetches
 * many slots at once: in a table of ids, each is a miss of its cache.
 */
function hashBatch(words: DataView, ends: Uint32Array, first: number, slots: Int32Array, batch: Int32Array): void {
  const count = Math.min(BATCH, ends.length - first);
  for (let index = 0; index < count; index++) {
    batch[2 * index] = hashText(words, startOf(ends, first + index), ends[first + index]);
  }
  for (let index = 0; index < count; index++) batch[2 * index + 1] = slots[batch[2 * index] & (slots.length - 1)];
}

function areSame(words: DataView, ends: Uint32Array, row: number, otherRow: number): boolean {
  const start = startOf(ends, row);
  const otherStart = startOf(ends, otherRow);
  const length = ends[row] - start;
  return length === ends[otherRow] - otherStart && areEqual(words, start, words, otherStart, length);
}

/** Frames often come in the order of their ids, which proves them distinct without a table far larger than the cache. */
function areRising(texts: Texts): boolean {
  for (let row = 1; row < texts.ends.length; row++) {
    if (compareTexts(texts, row - 1, row) >= 0) return false;
  }
  return texts.ends[0] > 0;
}
