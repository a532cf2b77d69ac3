import type { MessagePort, Worker } from 'node:worker_threads';
import { threadEntryUrl } from '../packagePath.js';
import { withoutLists } from '../request/index.js';
import type { Brief, Crew, Done, Team } from '../solver/index.js';
import { type Batch, NEXT, PULSE, type Report, STOP } from './Batch.js';
import { LEAST_TO_COLLECT } from './collectGarbage.js';
import { bytesIn, inSharedMemory } from './typedArrays.js';

/** Help is called once a list of jobs has taken this long, and looks like taking as long again. */
const PATIENCE_MILLISECONDS = 40;
/** Helpers that have started already are called after this part of that time. */
const WARM_PATIENCE = 1 / 8;
/** A helper that has not looked at its clock for this long has died, and its jobs are done again. */
const SILENCE_MILLISECONDS = 10_000;
const IDLE_MILLISECONDS = 60_000;
const MOST_HELPERS = 7;

/**
 * Threads that share the domains of a request with the one that solves it. That one works too and never waits for a
 * helper to start, so a small request starts none. A job's result is the same on any thread.
 */
export class Helpers {
  leastToCollect = LEAST_TO_COLLECT;
  private readonly workers = new Set<Worker>();
  private idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly count = Math.min(MOST_HELPERS, process.getBuiltinModule('node:os').availableParallelism() - 1),
    private readonly patience = PATIENCE_MILLISECONDS,
  ) {}

  readonly team: Team = (given) => {
    let brief: Brief | undefined;
    return <Result>(...[kind, jobs, perform, isUp, secondsLeft]: Parameters<Crew>) => {
      const start = Date.now();
      const state = new Int32Array(new SharedArrayBuffer(12));
      const all = new Array<Done<unknown> | null | undefined>(jobs.length).fill(undefined);
      let ports: MessagePort[] = [];
      const watch = () => Atomics.store(state, STOP, Number(isUp()));
      try {
        for (let at; (at = Atomics.add(state, NEXT, 1)) < jobs.length;) {
          const spent = Date.now() - start;
          const patience = this.patience * (this.workers.size > 0 ? WARM_PATIENCE : 1);
          const isLong = spent >= patience && spent * (jobs.length - at) >= this.patience * at;
          if (this.count > 0 && ports.length === 0 && (isLong || (brief && at === 0)) && !isUp()) {
            const newBytes = brief ? 0 : bytesIn((brief = toShare(given)).prepared);
            const [{ leastToCollect }, deadline] = [this, start + 1000 * secondsLeft];
            ports = this.call({ brief, newBytes, leastToCollect, kind, jobs, deadline, state });
          }
          all[at] = perform(at);
          if (ports.length > 0) watch();
        }
        gather(ports, state, all, watch);
      } finally {
        Atomics.store(state, STOP, 1);
        Atomics.store(state, NEXT, jobs.length);
        for (const port of ports) port.close();
      }
      return all.map((done, at) => done ?? perform(at)) as Done<Result>[];
    };
  };

  private call(batch: Omit<Batch, 'port'>): MessagePort[] {
    const threads = process.getBuiltinModule('node:worker_threads');
    while (this.workers.size < this.count) {
      const worker: Worker = new threads.Worker(threadEntryUrl('jobs/helperThread'));
      for (const event of ['error', 'exit']) worker.on(event, () => this.workers.delete(worker));
      worker.unref();
      this.workers.add(worker);
    }
    clearTimeout(this.idle);
    this.idle = setTimeout(() => this.close(), IDLE_MILLISECONDS).unref();
    return [...this.workers].map((worker) => {
      const { port1, port2: port } = new threads.MessageChannel();
      worker.postMessage({ ...batch, port } satisfies Batch, [port]);
      return port1;
    });
  }

  close(): void {
    for (const worker of this.workers) void worker.terminate();
    this.workers.clear();
  }
}

/** Without what no job needs, and can be long. */
function toShare({ prepared, settings, starts }: Brief): Brief {
  return {
    prepared: inSharedMemory({ ...prepared, fits: [], domainValues: [], warnings: [] }),
    settings: {
      ...withoutLists(settings),
      targets: settings.targets.map((it) => ({ ...it, overrides: [] })),
    },
    starts,
  };
}

/** Waits for the jobs that helpers have taken. */
function gather(ports: readonly MessagePort[], state: Int32Array, all: unknown[], watch: () => void): void {
  let [missing, pulse, heard] = [all.filter((done) => done === undefined).length, -1, Date.now()];
  while (missing > 0 && Date.now() - heard < SILENCE_MILLISECONDS) {
    const { receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
    for (const port of ports) {
      for (let got; (got = receiveMessageOnPort(port));) {
        for (const [at, done] of got.message as Report[]) [all[at], missing] = [done, missing - 1];
      }
    }
    if (missing === 0) return;
    watch();
    if (pulse !== (pulse = Atomics.load(state, PULSE))) heard = Date.now();
    Atomics.wait(state, NEXT, Atomics.load(state, NEXT), 2);
  }
}
