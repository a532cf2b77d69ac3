import type { Logger } from 'pino';
import { schemaOf } from '../catalog/database/connection.js';
import { type Database, openDatabase } from '../catalog/database/Database.js';
import { setUpDatabase } from '../catalog/database/setUpDatabase.js';
import type { RunQueue } from '../catalog/runs/RunQueue.js';
import { Budget, SLOTS } from './Budget.js';
import { Erasures } from './Erasures.js';
import { createMetrics, type Metrics } from './metrics.js';
import { PreparedCache } from './PreparedCache.js';
import { installQueue, openQueue } from './queue.js';
import { Recall } from './Recall.js';
import { RunEvents } from './RunEvents.js';
import { Threads } from './Threads.js';

export interface ServiceOptions {
  readonly databaseUrl: string;
  /** How many long runs this process solves at once. */
  readonly concurrency: number;
  readonly cacheBytes: number;
  readonly memoryBytes: number;
  readonly maxWaitSeconds: number;
  readonly maxQueuedRuns: number;
  /** A worker that has been silent this long counts as dead. */
  readonly silenceSeconds: number;
  /** At a stop, how long runs get to finish here. */
  readonly graceSeconds: number;
}

/** What one process shares between its requests and its worker. */
export interface Services {
  readonly options: ServiceOptions;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly db: Database;
  readonly queue: RunQueue;
  readonly events: RunEvents;
  readonly erasures: Erasures;
  /** Whatever loads columns or reads a file asks here first. */
  readonly budget: Budget;
  /** For the heavy parts of requests, such as reading a file. */
  readonly threads: Threads;
  /** For runs alone, so that no amount of other work holds them up. */
  readonly runThreads: Threads;
  readonly prepared: PreparedCache;
  readonly recall: Recall;
  close(): Promise<void>;
}

/** Enough for what both lanes of the budget admit, so that small work never waits for a thread. */
const REQUEST_THREADS = 2 * (SLOTS.upload + SLOTS.scan + SLOTS.search + SLOTS.download);

/** Beyond the long runs: one for a short run, and the rest to check new requests. */
const SPARE_RUN_THREADS = 4;

/** Longer JSON would hold up the event loop for over some milliseconds. */
const MOST_PARSED_HERE = 2 ** 18;

/** Migrates the database and connects to it. */
export async function openServices(given: ServiceOptions, log: Logger): Promise<Services> {
  const options = { ...given, databaseUrl: await setUpDatabase(given.databaseUrl, installQueue) };
  const [asked, schema] = [given.databaseUrl, options.databaseUrl].map(schemaOf);
  if (asked && asked !== schema) log.warn({ schema }, 'The catalog stays in the schema where it is, despite ?schema=');
  const events = await RunEvents.listen(options.databaseUrl, log);
  const db = openDatabase(options.databaseUrl, (text): unknown =>
    text.length > MOST_PARSED_HERE ? threads.run('parseJson', text) : JSON.parse(text),
  );
  const erasures = await Erasures.watch(db, log);
  const budget = new Budget(options.memoryBytes, options.maxWaitSeconds);
  const metrics = createMetrics(db, budget);
  const threads = new Threads(REQUEST_THREADS, budget.leastToCollect, log);
  const runThreads = new Threads(options.concurrency + SPARE_RUN_THREADS, budget.leastToCollect, log);
  erasures.subscribe(() => void Promise.all([threads.renew(), runThreads.renew()]));
  return {
    options,
    log,
    metrics,
    db,
    queue: openQueue(),
    events,
    erasures,
    budget,
    threads,
    runThreads,
    prepared: new PreparedCache(db, runThreads, budget, metrics, erasures, options.cacheBytes),
    recall: new Recall(db, erasures),
    async close() {
      erasures.close();
      await Promise.all([events.close(), threads.close(), runThreads.close()]);
      await db.close();
    },
  };
}
