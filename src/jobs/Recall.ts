import { LRUCache } from 'lru-cache';
import { groupBy } from '../base/index.js';
import type { Database } from '../catalog/database/Database.js';
import type { DatasetLayout } from '../catalog/datasets/Dataset.js';
import { getDatasetLayout } from '../catalog/datasets/findDatasets.js';
import { findAnswer, isConclusive, mayBeMisproven } from '../catalog/runs/cache.js';
import { type DesignSize, findDesignSizes, findStrata, type StoredStratum } from '../catalog/runs/findDesignParts.js';
import type { Run } from '../catalog/runs/Run.js';
import { hasLongLists, type RunSettings } from '../request/index.js';
import type { KeyedRequest } from '../survey/keyRequest.js';
import type { Erasures } from './Erasures.js';

/**
 * Remembers what only an erasure can change, so that a repeated request needs no query. Nothing else that other
 * processes do can make it stale. An audit must read the database instead.
 */
export class Recall {
  private readonly layouts = new LRUCache<string, DatasetLayout>({
    maxSize: 20_000,
    sizeCalculation: (layout) => layout.columns.length + 1,
  });
  private readonly answers = new LRUCache<string, Run>({
    maxSize: 8_000_000,
    sizeCalculation: (run) => JSON.stringify(run).length,
  });
  private readonly strata = new LRUCache<string, StoredStratum[]>({
    maxSize: 50_000,
    sizeCalculation: (strata) => strata.length + 1,
  });
  private readonly queued = new LRUCache<string, RunSettings>({ max: 4, ttl: 60_000, ttlAutopurge: true });
  private readonly sizes = new LRUCache<string, DesignSize>({ max: 10_000 });

  constructor(
    private readonly db: Database,
    private readonly erasures: Erasures,
  ) {
    erasures.subscribe(() => {
      this.layouts.clear();
      this.answers.clear();
      this.queued.clear();
    });
  }

  /** All use of unit data starts here. `field` is the input to blame if there is no such dataset, or it is erased. */
  async layout(datasetId: string, field: string): Promise<DatasetLayout> {
    await this.erasures.catchUp();
    const known = this.layouts.get(datasetId);
    if (known) return known;
    const layout = await getDatasetLayout(this.db, datasetId, field);
    if (!this.erasures.has(datasetId)) this.layouts.set(datasetId, layout);
    return layout;
  }

  async answer(request: KeyedRequest): Promise<Run | undefined> {
    const known = this.answers.get(request.cacheKey);
    if (known) return known;
    const run = await findAnswer(this.db, request);
    if (run && isConclusive(run) && !mayBeMisproven(run) && !this.erasures.has(run.datasetId))
      this.answers.set(request.cacheKey, run);
    return run;
  }

  /** Spares the worker from reading back the long lists of a run that this process has just queued. */
  keepSettings({ id, datasetId, settings }: Run): void {
    if (hasLongLists(settings) && !this.erasures.has(datasetId)) this.queued.set(id, settings);
  }

  takeSettings(runId: string): RunSettings | undefined {
    const settings = this.queued.get(runId);
    this.queued.delete(runId);
    return settings;
  }

  /** Of each of these runs, which must have succeeded. */
  async sizesOf(runIds: readonly string[]): Promise<DesignSize[]> {
    const known = runIds.map((id) => this.sizes.get(id));
    if (known.every((size) => size !== undefined)) return known;
    const found = await findDesignSizes(this.db, runIds);
    runIds.forEach((id, index) => this.sizes.set(id, found[index]));
    return found;
  }

  /** The strata of each of these runs, which must have succeeded. */
  async strataOf(runIds: readonly string[]): Promise<StoredStratum[][]> {
    const known = runIds.map((id) => this.strata.get(id));
    const missing = runIds.filter((_id, index) => !known[index]);
    const found = groupBy(missing.length > 0 ? await findStrata(this.db, missing) : [], (stratum) => stratum.runId);
    for (const [id, strata] of found) this.strata.set(id, strata);
    return runIds.map((id, index) => known[index] ?? found.get(id) ?? []);
  }
}
