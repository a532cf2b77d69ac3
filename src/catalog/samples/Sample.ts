import type { Sample } from '../generated/client.js';

export type { Sample };

/** Either a seed, or a column of permanent random numbers with its start. */
export type DrawRule = Pick<Sample, 'seed' | 'prnColumn' | 'prnStart'>;

/** Units in the sample's order: each one's row in the dataset, and the index of its stratum in the design. */
export interface DrawnUnits {
  readonly rows: Int32Array;
  readonly strata: Int32Array;
}

export interface StoredUnit {
  /** In the sample, from 0. */
  readonly position: number;
  readonly id: string;
  readonly row: number;
  readonly stratumIndex: number;
}

/** Every chunk but a sample's last holds this many units. Pages of stored samples are found by it. */
export const CHUNK_UNITS = 2000;
