import type { Arc } from './Arc.js';

/** Turns an arc's sizes and spreads into what a search minimises. */
export abstract class ArcCost {
  /** Floors of the cost, as `Arc` defines them. They equal the cost where both spans are single cuts. */
  readonly floors = new Float64Array(4);

  /** Fills `floors` for this stratum, from 0. `sample` is 0 while samples are not counted. */
  abstract measureFloors(arc: Arc, stratum: number, sample: number): void;

  /** The cost of the stratum between one pair of ends; infinite where that is no allowed stratum. */
  abstract costAt(arc: Arc, pair: number, stratum: number, sample: number): number;

  /** The lower bound on the objective that a path of this length gives. */
  boundFor(length: number): number {
    return length;
  }

  /** The inverse of `boundFor`. */
  lengthFor(bound: number): number {
    return bound;
  }
}
