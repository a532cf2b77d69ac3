import type { Worker } from 'node:worker_threads';
import { threadEntryUrl } from '../../packagePath.js';
import type { Source } from '../text/readBytes.js';
import type { Frame } from '../types.js';
import type { Finished } from './finishFrame.js';
import { Slots } from './Slots.js';

/** A smaller file is read before a helper is of use. */
const LEAST_BYTES = 2 ** 24;

/** Text is seldom packed to more than this share. */
const PACKED_SHARE = 1 / 3;

/** Filling the grid, which one thread does, takes about half as long as scanning. */
const MOST_HELPERS = 2;

export function countHelpers({ size, gzipped }: Source): number {
  if (size < LEAST_BYTES * (gzipped ? PACKED_SHARE : 1)) return 0;
  return Math.min(MOST_HELPERS, process.getBuiltinModule('node:os').availableParallelism() - 1);
}

/** How many blocks are on offer at a time, for each helper. */
export const DEPTH = 8;

const REST_MILLISECONDS = 3000;

/**
 * Helper threads, and the slots that they scan. To start them and warm up their code costs as much as to scan 20 MB,
 * so a crew rests for a moment after one piece of work, in case another follows. It keeps no process alive meanwhile.
 */
export class Crew {
  private static resting: Crew | undefined;
  private static timer: NodeJS.Timeout | undefined;
  readonly slots: Slots;
  /** False once a helper has failed or ended, which costs only time: the caller can do all of the work itself. */
  isWhole = true;
  private readonly workers: Worker[] = [];

  private constructor(readonly size: number) {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    this.slots = Slots.create((DEPTH + 1) * size + 1);
    const options = { workerData: this.slots.shared, execArgv: [] };
    try {
      while (this.workers.length < size) {
        const worker = new Worker(threadEntryUrl('ingest/threads/helperThread', '.cjs'), options);
        for (const event of ['error', 'exit']) worker.on(event, () => (this.isWhole = false));
        this.workers.push(worker);
      }
    } catch {
      this.isWhole = false;
    }
  }

  /** The resting crew, or a new one. The caller has it to itself until `rest` or `finish`. */
  static take(size = Crew.resting?.size ?? 1): Crew {
    const { resting } = Crew;
    if (resting?.size !== size || !resting.isWhole) return new Crew(size);
    Crew.resting = undefined;
    for (const worker of resting.workers) worker.ref();
    return resting;
  }

  /** Ends the resting crew's threads. */
  static dismiss(): void {
    Crew.resting?.stop();
    Crew.resting = undefined;
    clearTimeout(Crew.timer);
  }

  rest(): void {
    this.slots.withdrawAll();
    Crew.dismiss();
    Crew.resting = this;
    for (const worker of this.workers) worker.unref();
    Crew.timer = setTimeout(() => Crew.dismiss(), REST_MILLISECONDS).unref();
  }

  /** A crew's last work. Gives undefined where its helper fails. */
  async finish(frame: Frame, searched: readonly number[]): Promise<Finished | undefined> {
    const [worker] = this.workers;
    try {
      if (!this.isWhole) return undefined;
      worker.postMessage([frame, searched]);
      this.slots.close();
      return await new Promise((resolve) => worker.once('message', resolve).once('exit', () => resolve(undefined)));
    } finally {
      this.stop();
    }
  }

  private stop(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}
