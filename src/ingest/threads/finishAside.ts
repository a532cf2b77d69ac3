import type { Frame } from '../types.js';
import { Crew } from './Crew.js';
import { type Finished, finishFrame } from './finishFrame.js';

/**
 * `finishFrame` on a helper, while this thread goes on. Null where no column lies in shared memory, since a
 * copy costs as much as the work. Where the helper fails, this thread does it.
 */
export function finishAside(frame: Frame, searched: readonly number[]): Promise<Finished> | null {
  const buffers = frame.columns.map((own) => (own.kind === 'NUMBER' ? own.values : own.bytes).buffer);
  if (!buffers.some((buffer) => buffer instanceof SharedArrayBuffer)) return null;
  return Crew.take()
    .finish(frame, searched)
    .then((finished) => finished ?? finishFrame(frame, searched));
}
