import type { Notice } from '../../base/index.js';
import { completeSettings, type RunSettings } from '../../request/index.js';
import { SOLVER_VERSION } from '../../solver/index.js';
import type { Database, Transaction } from '../database/Database.js';
import { toJson } from '../database/toJson.js';
import { getRunWith } from './findRuns.js';
import type { Run } from './Run.js';
import { type Lane, type RunQueue, sessionOf } from './RunQueue.js';

/** One worker's hold on a run. It lapses when the run is cancelled or taken up again, and then writes nothing. */
export type Attempt = Pick<Run, 'id' | 'attempt'>;

const MAX_LOST_ATTEMPTS = 3;

const WORKER_LOST: Notice = {
  code: 'WORKER_LOST',
  message: `The worker died ${MAX_LOST_ATTEMPTS} times while solving this run. It may need more memory than it has.`,
};

/** Matches the run only while the attempt still holds it. */
function heldBy({ id, attempt }: Attempt) {
  return { id, attempt, status: 'RUNNING' as const };
}

/** Takes the oldest waiting run of the first lane that has one. Its settings are read unless `knownSettings` has them. */
export function startAttempt(
  db: Database,
  queue: RunQueue,
  lanes: readonly Lane[],
  knownSettings: (runId: string) => RunSettings | undefined,
): Promise<Run | undefined> {
  return db.$transaction(async (tx) => {
    for (const lane of lanes) {
      const id = await queue.take(sessionOf(tx), lane);
      if (id === undefined) continue;
      // A trigger keeps the run from a solver older than the one that it was asked of.
      await tx.$executeRaw`SELECT set_config('stratpath.solver_version', ${SOLVER_VERSION}, true)`;
      const known = knownSettings(id);
      // Heartbeats use the database's clock, since workers' clocks may differ.
      const started = await tx.$queryRaw<{ settings: string }[]>`
        UPDATE runs
        SET status = 'RUNNING', attempt = attempt + 1, started_at = now(), heartbeat_at = now(), progress_gap = NULL
        WHERE id = ${id}::uuid AND status = 'QUEUED'
        RETURNING CASE WHEN ${!known} THEN settings::text END AS settings`;
      if (started.length === 0) continue;
      return getRunWith(tx, id, known ?? completeSettings((await db.parseJson(started[0].settings)) as RunSettings));
    }
    return undefined;
  });
}

/** Hands a run back unfinished, through no fault of its own. */
export function releaseAttempt(db: Database, queue: RunQueue, attempt: Attempt): Promise<void> {
  return db.$transaction((tx) => requeue(tx, queue, attempt));
}

export async function failAttempt(db: Pick<Database, 'run'>, attempt: Attempt, failure: Notice): Promise<void> {
  const data = { status: 'FAILED', failure: toJson(failure), cacheKey: null } as const;
  await db.run.updateMany({ where: heldBy(attempt), data });
}

/** Queues the runs of dead workers again, or fails those that have lost too many. Gives their ids. */
export function recoverLostAttempts(db: Database, queue: RunQueue, silenceSeconds: number): Promise<string[]> {
  return db.$transaction(async (tx) => {
    // No worker could be heard while PostgreSQL itself was down.
    const lost = await tx.$queryRaw<(Attempt & { lostAttempts: number })[]>`
      UPDATE runs SET lost_attempts = lost_attempts + 1
      WHERE id IN (
        SELECT id FROM runs
        WHERE status = 'RUNNING'
          AND greatest(heartbeat_at, pg_postmaster_start_time()) < now() - make_interval(secs => ${silenceSeconds})
        FOR UPDATE SKIP LOCKED
      )
      RETURNING id, attempt, lost_attempts AS "lostAttempts"`;
    for (const attempt of lost) {
      if (attempt.lostAttempts < MAX_LOST_ATTEMPTS) await requeue(tx, queue, attempt);
      else await failAttempt(tx, attempt, WORKER_LOST);
    }
    return lost.map(({ id }) => id);
  });
}

/** Gives a new job to each queued run that has none, as when the queue's tables were emptied. Gives their ids. */
export function recoverLostJobs(db: Database, queue: RunQueue): Promise<string[]> {
  const withoutJob = `SELECT id FROM runs WHERE status = 'QUEUED' AND id NOT IN (${queue.waitingIds})`;
  return db.$transaction(async (tx) => {
    const lost = await tx.$queryRawUnsafe<{ id: string }[]>(`${withoutJob} ORDER BY created_at FOR UPDATE SKIP LOCKED`);
    for (const { id } of lost) {
      // A job that something else has marked as done still holds the id.
      await queue.remove(sessionOf(tx), id);
      await queue.add(sessionOf(tx), 'new', id);
    }
    return lost.map(({ id }) => id);
  });
}

async function requeue(tx: Transaction, queue: RunQueue, attempt: Attempt): Promise<void> {
  const runs = await tx.run.updateManyAndReturn({
    where: heldBy(attempt),
    data: { status: 'QUEUED' },
    select: { stopRequested: true },
  });
  for (const { stopRequested } of runs) await queue.add(sessionOf(tx), stopRequested ? 'new' : 'long', attempt.id);
}
