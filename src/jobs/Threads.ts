import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import { InputError } from '../base/index.js';
import { FileError } from '../ingest/index.js';
import { threadEntryUrl } from '../packagePath.js';
import type { Control } from '../solver/index.js';
import { describeFault } from './describeFault.js';
import { pack, unpack } from './parcels.js';
import { stoppedError } from './searches.js';
import type { SolveLink } from './SolveLink.js';
import type * as tasks from './tasks.js';
import type { Call, Outcome } from './threadEntry.js';

type Tasks = typeof tasks;
type Pool = Piscina<Call, Outcome>;

/** Functions cannot pass between threads, so where a task takes a `Control` its caller gives a link. */
type Sent<Args> = { [Index in keyof Args]: keyof Control extends keyof Args[Index] ? SolveLink : Args[Index] };

/** What V8 lets a thread's short-lived garbage grow to. A tight budget allows less. */
const YOUNG_MEGABYTES = 48;

/** Runs the functions of `tasks.ts` off the event loop. Threads only compute: they have no database. */
export class Threads {
  private pool: Pool;
  /** The open pools, each with its unfinished calls. */
  private readonly calls = new Map<Pool, Set<Promise<Outcome>>>();

  constructor(
    private readonly maxThreads: number,
    private readonly leastToCollect: number,
    private readonly log: Logger,
  ) {
    this.pool = this.openPool();
  }

  /** Arguments and result are plain data. An `InputError` thrown by the task is thrown here. */
  async run<Name extends keyof Tasks>(
    name: Name,
    ...args: Sent<Parameters<Tasks[Name]>>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const parcel = await pack(args);
    const transferList = parcel.lists.flatMap(({ slices }) => slices.map(({ buffer }) => buffer as ArrayBuffer));
    const call = this.pool.run({ name, parcel, leastToCollect: this.leastToCollect }, { transferList });
    const calls = this.calls.get(this.pool)?.add(call);
    const outcome = await call.finally(() => calls?.delete(call));
    if ('parcel' in outcome) return (await unpack(outcome.parcel)) as Awaited<ReturnType<Tasks[Name]>>;
    if ('isDropped' in outcome) throw stoppedError();
    if (outcome.remedies) throw new FileError(outcome.field, outcome.message, outcome.remedies, outcome.details);
    throw new InputError(outcome.code, outcome.field, outcome.message, outcome.details);
  }

  /** Gives later calls to new threads. The present ones end after their calls, and with them all that they held. */
  async renew(): Promise<void> {
    const old = this.pool;
    const calls = this.calls.get(old);
    if (!calls) return;
    this.pool = this.openPool();
    await Promise.allSettled(calls);
    await old.destroy();
    this.calls.delete(old);
  }

  async close(): Promise<void> {
    const pools = [...this.calls.keys()];
    this.calls.clear();
    await Promise.all(pools.map((pool) => pool.destroy()));
  }

  private openPool(): Pool {
    const pool: Pool = new Piscina({
      filename: threadEntryUrl('jobs/threadEntry').href,
      minThreads: 1,
      maxThreads: this.maxThreads,
      idleTimeout: 60_000,
      resourceLimits: { maxYoungGenerationSizeMb: Math.min(YOUNG_MEGABYTES, this.leastToCollect / 2 ** 20) },
      // A thread asleep on an atomic never collects its garbage, and would keep a whole frame alive.
      atomics: 'disabled',
      recordTiming: false,
    });
    pool.on('error', (error) => this.log.error(describeFault(error), 'An idle thread failed'));
    this.calls.set(pool, new Set());
    return pool;
  }
}
