import type { Moments } from '../frame/Moments.js';
import type { Span } from './Span.js';

/** A span where one boundary may still lie, with what is known of the designs that put it there. */
export class Cell {
  /** The positions where the next boundary may lie. */
  nextLow = 0;
  nextHigh = 0;
  /** The sample that the strata below the boundary may have used. Always 0 while samples are not counted. */
  usedLow = 0;
  usedHigh = 0;
  /** The sample that the stratum above the boundary may take, likewise. */
  sampleLow = 0;
  sampleHigh = 0;
  /** Set where the span's width costs the bound too much. */
  isCoarse = false;
  /** The graph has a node for each end of the span and each used sample: `base + 2 · used + end`. */
  base = 0;
  /** The units from the start of the layer's previous cell to the start of this one. */
  step: Moments | null = null;

  constructor(readonly span: Span) {}

  get isDropped(): boolean {
    return this.usedLow > this.usedHigh;
  }

  get isSingle(): boolean {
    return this.span.low === this.span.high;
  }

  /** Whether marking it coarse would change anything. */
  get isOpen(): boolean {
    return !this.isCoarse && !this.isSingle;
  }

  /** What is known of this cell holds for a part of it too. */
  narrowTo(span: Span): Cell {
    const part = new Cell(span);
    part.nextLow = this.nextLow;
    part.nextHigh = this.nextHigh;
    part.usedLow = this.usedLow;
    part.usedHigh = this.usedHigh;
    part.sampleLow = this.sampleLow;
    part.sampleHigh = this.sampleHigh;
    return part;
  }
}
