import type { Details } from './InputError.js';

/** One number a unit. Null and NaN are blanks. */
export type Numbers = ArrayLike<number | null>;

/** One label a unit; arrays and typed arrays fit. Null, NaN and the empty text are blanks. */
export interface Labels {
  readonly length: number;
  at(row: number): string | number | null | undefined;
}

/** Texts that lie packed as bytes, and can be looked for without making a string of each. */
export interface PackedLabels extends Labels {
  /** For each row the first place of its text in `list`, or −1. */
  placesIn(list: readonly string[]): Int32Array;
}

/** A warning, or the reason for a failure. */
export interface Notice<Code extends string = string> {
  code: Code;
  message: string;
  /** Where a program may want to word it otherwise, or act on it. `field` is then the option that it is about. */
  details?: Details;
}
