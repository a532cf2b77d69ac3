import type { Arc } from './Arc.js';

/** Turns an arc's sizes and spreads into what a search minimises. */
export abstract class ArcCost {
  /** The cost of the stratum between each pair of ends; infinite where that is no allowed stratum. */
  readonly costs = new Float64Array(4);
  /** Floors of the cost, as `Arc` defines them. They equal the costs where both spans are single cuts. */
  readonly floors = new Float64Array(4);

  /** Fills `costs` and `floors` for this stratum, from 0. `sample` is 0 while samples are not counted. */
  abstract measure(arc: Arc, stratum: number, sample: number): void;

  /** The lower bound on the objective that a path of this length gives. */
  boundFor(length: number): number {
    return length;
  }

  /** The inverse of `boundFor`. */
  lengthFor(bound: number): number {
    return bound;
  }
}
