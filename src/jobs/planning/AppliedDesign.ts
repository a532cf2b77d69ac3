import { loadChosenFrame } from '../../catalog/datasets/loadChosenFrame.js';
import type { ChosenFrame } from '../../catalog/datasets/unitsOf.js';
import type { Run } from '../../catalog/runs/Run.js';
import type { Settings, Stratum } from '../../solver/index.js';
import type { Services } from '../Services.js';

/** A design with the columns that place each row in its stratum. Plain data, so a thread can take it. */
export interface AppliedDesign {
  readonly frame: ChosenFrame;
  readonly settings: Settings;
  readonly strata: readonly Stratum[];
}

/** The run must have succeeded. */
export async function loadAppliedDesign(
  { db, recall }: Pick<Services, 'db' | 'recall'>,
  { id, datasetId, settings }: Run,
  { withIds }: { withIds: boolean },
): Promise<AppliedDesign> {
  const [dataset, [strata]] = await Promise.all([recall.layout(datasetId, 'id'), recall.strataOf([id])]);
  const frame = await loadChosenFrame(db, dataset, settings, { withIds: withIds || settings.mustTake.length > 0 });
  return { frame, settings, strata };
}
