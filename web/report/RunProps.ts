import type { RunFragment } from '../generated/operations.js';

/** For a part of the report that can change the run's record. */
export interface RunProps {
  run: RunFragment;
  /** Loads the run again. */
  refresh: () => Promise<unknown>;
}
