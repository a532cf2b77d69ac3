import type { Cuts } from '../Problem.js';
import type { Stop } from '../search/Search.js';

/** The cuts and the sample that answer a plan. */
export interface Outcome {
  readonly cuts: Cuts;
  /** Without the certainty units. A census where no sample meets the target. */
  readonly sampleSize: number;
  /** On the objective at this sample size. Null where nothing was searched. */
  readonly lowerBound: number | null;
  /** Null where every search ran to its end. */
  readonly stop: Stop | null;
}
