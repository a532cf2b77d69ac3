import type { Control } from '../types.js';

const PROGRESS_MILLISECONDS = 250;
/** Work between two looks at the time: about a millisecond. */
const WORK_PER_LOOK = 10_000;
/** Settling and reporting the domains' designs takes about this many times as long as planning them. */
const REPORTING_PER_PLANNING = 2;

/** `storingPerPlanning` is the same for a caller that stores them within the time limit. */
export type ClockControl = Control & { readonly storingPerPlanning?: number };

/** `WORK_LIMIT` ends only searches that were given an allowance, and at the same point on any machine. */
export type Stop = 'TIME_LIMIT' | 'MEMORY_LIMIT' | 'WORK_LIMIT';

/** Thrown to leave a search from any depth. */
class Halt extends Error {
  constructor(readonly stop: Stop) {
    super(stop);
  }
}

/** One of each serves, since a stack trace for each of 10,000 domains takes too long. */
const HALTS = {
  TIME_LIMIT: new Halt('TIME_LIMIT'),
  MEMORY_LIMIT: new Halt('MEMORY_LIMIT'),
  WORK_LIMIT: new Halt('WORK_LIMIT'),
};

/** Runs a task, and tells what stopped it if it did not run to its end. */
export function haltOf(task: () => void): Stop | null {
  try {
    task();
    return null;
  } catch (error) {
    if (error instanceof Halt) return error.stop;
    throw error;
  }
}

/** One domain's part of a step. It is plain data, and its result does not depend on where or when it is done. */
export interface Job {
  readonly index: number;
  /** The most that it may do. */
  readonly work: number;
}

export interface Done<Result> {
  readonly result: Result;
  readonly work: number;
}

/** Has other threads help with a list of jobs. `perform` does one here, and `isUp` must be asked while waiting. */
export type Crew = <Result>(
  kind: 'answer' | 'search',
  jobs: readonly Job[],
  perform: (at: number) => Done<Result>,
  isUp: () => boolean,
  secondsLeft: number,
) => Done<Result>[];

/** Tells a search when to stop, and reports its progress on the way. */
export class Clock {
  /** Of the search under way. */
  gap: number | null = null;
  /** For the request that is being solved. */
  crew: Crew | null = null;
  /** In arcs visited, or steps that take about as long. */
  work = 0;
  /** Whether any step has found the time to be up. */
  wasUp = false;
  private readonly started = performance.now();
  private end: number;
  private reported = this.started;
  private nextLook = WORK_PER_LOOK;
  private maxWork = Infinity;

  constructor(
    limitSeconds: number,
    private readonly control: ClockControl = {},
  ) {
    this.end = this.started + 1000 * limitSeconds;
  }

  /** Runs a task whose searches stop once they have done this much work in all. */
  allowing<Result>(work: number, task: () => Result): Result {
    const { maxWork } = this;
    this.maxWork = Math.min(maxWork, this.work + work);
    this.nextLook = Math.min(this.nextLook, this.maxWork);
    try {
      return task();
    } finally {
      this.maxWork = maxWork;
    }
  }

  /** Runs the step that plans the domains, and keeps time from the searches for reporting and storing as many. */
  planning<Result>(step: () => Result): Result {
    const start = performance.now();
    const result = step();
    this.end -= (REPORTING_PER_PLANNING + (this.control.storingPerPlanning ?? 0)) * (performance.now() - start);
    return result;
  }

  /** What the present allowance has left. */
  get workLeft(): number {
    return this.maxWork - this.work;
  }

  get secondsLeft(): number {
    return (this.end - performance.now()) / 1000;
  }

  /** Does each job with a clock that counts its own work, so that no job's result depends on the jobs before it. */
  shareOut<Own extends Job, Result>(
    kind: Parameters<Crew>[0],
    jobs: readonly Own[],
    perform: (job: Own, clock: Clock, at: number) => Result,
  ): Result[] {
    const isUp = () => this.isUp();
    const performAt = (at: number) => {
      const shouldStop = () => {
        this.gap = own.gap ?? this.gap;
        return isUp();
      };
      const own = Clock.forJob(kind, jobs, at, this.secondsLeft, shouldStop);
      return { result: perform(jobs[at], own, at), work: own.work };
    };
    const all =
      this.crew && jobs.length > 1
        ? this.crew(kind, jobs, performAt, isUp, this.secondsLeft)
        : jobs.map((_, at) => performAt(at));
    for (const { work } of all) this.work += work;
    return all.map(({ result }) => result);
  }

  /** A domain with a goal of its own gets its share of the time left, so that one hard domain cannot starve the others. */
  static forJob(
    kind: Parameters<Crew>[0],
    jobs: readonly Job[],
    at: number,
    secondsLeft: number,
    shouldStop: () => boolean,
  ): Clock {
    const own = new Clock(kind === 'answer' ? secondsLeft / (jobs.length - at) : Infinity, { shouldStop });
    own.maxWork = jobs[at].work;
    return own;
  }

  /** Runs a stage until it ends, the time is up, or it has done this much work. */
  stage(work: number, task: () => void): void {
    if (!this.isUp()) haltOf(() => this.allowing(work, task));
  }

  /** Counts work, and now and then checks the limits. */
  spend(work: number): void {
    this.work += work;
    if (this.work >= this.nextLook) this.check();
  }

  /** Leaves the task that `haltOf` is running. */
  halt(stop: Stop): never {
    throw HALTS[stop];
  }

  /** Halts where a limit is reached. */
  check(): void {
    this.nextLook = Math.min(this.work + WORK_PER_LOOK, this.maxWork);
    if (this.isUp()) this.halt('TIME_LIMIT');
    if (this.work >= this.maxWork) this.halt('WORK_LIMIT');
  }

  /** For the steps of a loop that must run to its end. They still report progress, and let the caller break off. */
  watch(step: number): void {
    if (step % 64 === 63) this.isUp();
  }

  /** Once true, it stays true. */
  isUp(): boolean {
    const now = performance.now();
    if (now - this.reported >= PROGRESS_MILLISECONDS) {
      this.reported = now;
      this.control.onProgress?.({ elapsedSeconds: (now - this.started) / 1000, gap: this.gap });
    }
    if (this.control.shouldStop?.() || now >= this.end) this.wasUp = true;
    return this.wasUp;
  }
}
