import { setTimeout } from 'node:timers/promises';
import { asNotice, InputError, type Notice } from '../base/index.js';
import { isUnavailable } from '../catalog/database/isUnavailable.js';
import { failAttempt, releaseAttempt } from '../catalog/runs/attempts.js';
import type { Run } from '../catalog/runs/Run.js';
import { storeDesign } from '../catalog/runs/storeDesign.js';
import { isRefusal } from '../catalog/ServiceError.js';
import { withoutLists } from '../request/index.js';
import { isCutShort, type PreparedUnits } from '../solver/index.js';
import { describeFault } from './describeFault.js';
import type { Services } from './Services.js';
import { isFinishing, isStopped, type SolveLink } from './SolveLink.js';

const RETRY_MILLISECONDS = 500;

const STOPPED = {
  code: 'STOPPED',
  message: 'The search was stopped on request. The design is the best that it had found, and its bounds still hold.',
} as const;

/**
 * Solves a run that this worker has taken and stores the outcome. Stopping `link` hands the run back, and what the
 * search had found is dropped: it had less than the run's time limit. Never rejects.
 */
export async function performAttempt(services: Services, run: Run, link: SolveLink): Promise<void> {
  const { db, queue, recall, prepared, runThreads, metrics } = services;
  const log = services.log.child({ run: run.id, attempt: run.attempt });
  try {
    const solve = (units: PreparedUnits, secondsTaken: number) => {
      const timeLimitSeconds = run.settings.timeLimitSeconds - secondsTaken;
      return runThreads.run('solveDesign', run.id, units, { ...withoutLists(run.settings), timeLimitSeconds }, link);
    };
    const { design, milliseconds } = await persist(link, async () =>
      prepared.use('run', await recall.layout(run.datasetId, 'id'), run.settings, link, solve),
    );
    const { warnings, objective } = design.whole;
    if (isFinishing(link) && isCutShort(warnings))
      design.whole.warnings = [STOPPED, ...warnings.filter(({ code }) => code !== 'TIME_LIMIT')];
    if (isStopped(link)) {
      await releaseAttempt(db, queue, run);
      return;
    }
    metrics.solveSeconds.observe(milliseconds / 1000);
    await persist(link, () => storeDesign(db, run, design, milliseconds));
    log.info({ milliseconds, proven: objective.proven }, 'Solved a run');
  } catch (error) {
    if (!isStopped(link)) log.error(describeFault(error), 'Could not finish a run');
    // Whatever cannot be recorded now is found later by its missing heartbeat.
    const mayRetry = isStopped(link) || isPassing(error);
    await (mayRetry ? releaseAttempt(db, queue, run) : failAttempt(db, run, failureOf(error))).catch(() => undefined);
  }
}

/** Outlasts a restart of PostgreSQL, so that a long search is not thrown away, and any wait for memory. */
async function persist<Result>(link: SolveLink, work: () => Promise<Result>): Promise<Result> {
  while (true) {
    try {
      return await work();
    } catch (error) {
      if (!isPassing(error) || isStopped(link)) throw error;
      await setTimeout(RETRY_MILLISECONDS);
    }
  }
}

function isPassing(error: unknown): boolean {
  return isUnavailable(error) || (isRefusal(error) && error.code === 'UNAVAILABLE');
}

function failureOf(error: unknown): Notice {
  if (error instanceof InputError) return asNotice(error.code, error);
  if (isRefusal(error)) return { code: error.code, message: error.message };
  const { type, code } = describeFault(error);
  return { code: 'INTERNAL_SERVER_ERROR', message: `The run ended with an unexpected error (${code ?? type}).` };
}
