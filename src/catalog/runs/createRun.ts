import { InputError } from '../../base/index.js';
import { secretPaths } from '../../request/index.js';
import { SOLVER_VERSION } from '../../solver/index.js';
import type { KeyedRequest } from '../../survey/keyRequest.js';
import { type Database, lockName } from '../database/Database.js';
import { toJsonText } from '../database/toJson.js';
import { holdOffErasure } from '../datasets/erased.js';
import { countRuns, getRunWith } from './findRuns.js';
import type { Run } from './Run.js';
import { type RunQueue, sessionOf } from './RunQueue.js';

export interface NewRun extends KeyedRequest {
  readonly createdBy: string | null;
}

/** Stores a run together with its job. Gives nothing if an identical request got there first. */
export function createRun(db: Database, queue: RunQueue, run: NewRun, maxQueuedRuns: number): Promise<Run | undefined> {
  const { strataCount, sampleSize, allocation, timeLimitSeconds } = run.settings;
  const settings = toJsonText(run.settings);
  return db.$transaction(async (tx) => {
    await holdOffErasure(tx, run.datasetId, 'datasetId');
    await lockName(tx, 'queue length');
    const created = await tx.$queryRaw<{ id: string }[]>`
      INSERT INTO runs (
        dataset_id, cache_key, created_by, settings, secret_paths,
        strata_count, requested_sample_size, allocation, time_limit_seconds, solver_version
      ) VALUES (
        ${run.datasetId}::uuid, ${run.cacheKey}, ${run.createdBy}, ${settings}::jsonb,
        ${toJsonText(secretPaths(run.settings))}::jsonb,
        ${strataCount}, ${sampleSize}, ${allocation}::allocation, ${timeLimitSeconds}, ${SOLVER_VERSION}
      ) ON CONFLICT DO NOTHING RETURNING id`;
    if (created.length === 0) return undefined;
    const [{ id }] = created;
    if ((await countRuns(tx, 'QUEUED')) > maxQueuedRuns) {
      const message = `The queue is full at ${maxQueuedRuns} waiting runs. Try again later, or cancel some.`;
      throw new InputError('LIMIT_EXCEEDED', null, message, { most: maxQueuedRuns });
    }
    await queue.add(sessionOf(tx), 'new', id);
    return getRunWith(tx, id, run.settings);
  });
}
