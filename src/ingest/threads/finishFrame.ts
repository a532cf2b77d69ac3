import { digestFrame } from '../frame/digestFrame.js';
import { findSumsInFrame } from '../sums/findSumsInFrame.js';
import type { UnmarkedSums } from '../sums/findUnmarkedSums.js';
import type { Frame } from '../types.js';

export interface Finished {
  readonly digest: string;
  readonly sums: UnmarkedSums;
}

/** The passes over a whole frame that change nothing in it, so that a search for a design need not wait for them. */
export function finishFrame(frame: Frame, searched: readonly number[]): Finished {
  return { digest: digestFrame(frame), sums: findSumsInFrame(frame, searched) };
}
