import { refuse } from '../base/index.js';
import { mayBeMisproven } from '../catalog/runs/cache.js';
import { createRun } from '../catalog/runs/createRun.js';
import { getSucceededRun } from '../catalog/runs/getSucceededRun.js';
import type { Run } from '../catalog/runs/Run.js';
import type { Services } from '../jobs/Services.js';
import { createSolveLink } from '../jobs/SolveLink.js';
import { hasLongLists, type RunOptions, withoutLists } from '../request/index.js';
import type { PreparedUnits } from '../solver/index.js';
import { keyRequest } from '../survey/keyRequest.js';
import { extendRequest } from '../survey/planning/extendRequest.js';
import { withAppliedDesigns } from './loadAppliedDesign.js';

export type RunRequest = RunOptions & { readonly datasetId: string };

/** Gives the run that answers a request, and queues one if there is none. A refused request stores nothing. */
export async function submitRun(
  services: Services,
  request: RunRequest,
  createdBy: string | null,
): Promise<{ run: Run; cached: boolean }> {
  const { db, queue, recall, prepared, runThreads, options } = services;
  const dataset = await recall.layout(request.datasetId, 'datasetId');
  const earlier =
    request.extendsRun == null ? null : await getEarlier(services, String(request.extendsRun), dataset.id);
  const extended = earlier && { ...extendRequest(request, earlier), extendsRun: earlier.id };
  const args = [dataset.id, dataset.columns, extended ?? request] as const;
  const keyed = hasLongLists(request) ? await runThreads.run('keyRequest', ...args) : keyRequest(...args);
  const { settings } = keyed;
  const withUnits = <Result>(work: (units: PreparedUnits) => Promise<Result>) =>
    prepared.use('prepare', dataset, settings, createSolveLink(), work);
  // It goes round again only when an identical request has created the run in the meantime.
  while (true) {
    const stored = await recall.answer(keyed);
    const isConfirmed = (run: Run) => withUnits((units) => runThreads.run('confirmProof', units, settings, run));
    if (stored && (!mayBeMisproven(stored) || (await isConfirmed(stored)))) return { run: stored, cached: true };
    if (earlier) {
      await withAppliedDesigns(services, [earlier, { ...earlier, settings }], { withIds: false }, (before, after) =>
        services.threads.run('checkSameUnits', before, after),
      );
    }
    // While runs hold the memory, a request waits its turn unchecked, and fails there if the data cannot meet it.
    if (!(await prepared.isHeldByRuns(dataset, settings)))
      await withUnits((units) => runThreads.run('checkFeasible', units, withoutLists(settings)));
    const run = await createRun(db, queue, { ...keyed, createdBy }, options.maxQueuedRuns);
    if (!run) continue;
    recall.keepSettings(run);
    return { run, cached: false };
  }
}

async function getEarlier({ db, recall }: Services, id: string, datasetId: string) {
  const run = await getSucceededRun(db, id, 'extendsRun');
  if (run.datasetId !== datasetId) {
    const message = `Run ${run.id} is on dataset ${run.datasetId}, and can be extended only there. For another version, call replanRun.`;
    throw refuse('extendsRun', message);
  }
  const [strata] = await recall.strataOf([run.id]);
  return { ...run, strata };
}
