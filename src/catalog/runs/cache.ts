import { isCutShort } from '../../solver/index.js';
import { cacheKeyOf } from '../../survey/cacheKey.js';
import { earlierKeysOf, type KeyedRequest } from '../../survey/keyRequest.js';
import type { Database } from '../database/Database.js';
import { checkNotErased } from '../datasets/erased.js';
import { ServiceError } from '../ServiceError.js';
import { type Run, toRun } from './Run.js';
import { withSettings } from './withSettings.js';

/** Whether more time could not have changed the run's design. */
export function isConclusive(run: Run): boolean {
  return run.status === 'SUCCEEDED' && !isCutShort(run.warnings);
}

/**
 * Before version 3, a proportional search ignored the least samples, and its bound for a target left out the other
 * numbers of strata. Such a run answers only once a new search has confirmed it.
 */
export function mayBeMisproven({ solverVersion, settings }: Run): boolean {
  const { allocation, method, allowFewerStrata, targetCv, domainOverrides } = settings;
  if (Number(solverVersion) >= 3 || allocation !== 'PROPORTIONAL' || method !== 'EXACT') return false;
  const hasTarget = targetCv !== null || domainOverrides.some((override) => override.targetCv !== null);
  return [allowFewerStrata, hasTarget, settings.minStratumSample > settings.minStratumSize].filter(Boolean).length > 1;
}

/**
 * The run that answers a request, finished or not: a conclusive one, or else one of this solver that has at least as
 * much time. Failed and cancelled runs have lost their key.
 */
export async function findAnswer(db: Database, request: KeyedRequest): Promise<Run | undefined> {
  const { settings, cacheKey } = request;
  const keys = [cacheKey, ...earlierKeysOf(request)];
  const rows = await db.run.findMany({
    where: { cacheKey: { in: keys } },
    orderBy: { timeLimitSeconds: 'asc' },
    omit: { settings: true },
  });
  const stored = (await withSettings(db, rows)).map(toRun);
  const runs = stored.filter(hasOwnKey);
  const isLongEnough = (run: Run) =>
    run.cacheKey === cacheKey && run.settings.timeLimitSeconds >= settings.timeLimitSeconds;
  const longEnough = runs.filter(isLongEnough);
  const conclusive = runs.filter(isConclusive);
  const answer =
    conclusive.find((run) => !mayBeMisproven(run)) ??
    longEnough.find((run) => run.status === 'SUCCEEDED') ??
    longEnough.at(0) ??
    conclusive.at(0);
  if (answer) return answer;

  const inTheWay = stored.find(
    (run) => run.cacheKey === cacheKey && run.timeLimitSeconds === settings.timeLimitSeconds,
  );
  if (!inTheWay) return undefined;
  await checkNotErased(db, request.datasetId, 'datasetId');
  const message = `Run ${inTheWay.id} is stored as the answer to this request, but has other settings. Tell the operator. With another timeLimitSeconds the request is solved afresh.`;
  throw new ServiceError('INTERNAL_SERVER_ERROR', null, message);
}

/** Only an erasure, or a client that writes to the tables itself, can make this false. */
function hasOwnKey({ solverVersion, datasetId, settings, cacheKey }: Run): boolean {
  return cacheKey === cacheKeyOf(solverVersion, datasetId, settings);
}
