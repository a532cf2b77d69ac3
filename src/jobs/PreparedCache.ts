import { LRUCache } from 'lru-cache';
import { sum } from '../base/index.js';
import type { Database } from '../catalog/database/Database.js';
import { bytesToScan } from '../catalog/datasets/bytesToScan.js';
import type { DatasetLayout } from '../catalog/datasets/Dataset.js';
import { bytesOfChosenFrame, loadChosenFrame } from '../catalog/datasets/loadChosenFrame.js';
import { findFitSources } from '../catalog/datasets/loadFitSources.js';
import { isRefusal } from '../catalog/ServiceError.js';
import { hasLongLists, type RunSettings } from '../request/index.js';
import type { PreparedUnits } from '../solver/index.js';
import { digestOfPreparation } from '../survey/cacheKey.js';
import type { Budget, Kind } from './Budget.js';
import { collectGarbage } from './collectGarbage.js';
import type { Erasures } from './Erasures.js';
import { loadKnown } from './loadKnown.js';
import type { Metrics } from './metrics.js';
import { bytesToSearch } from './searches.js';
import { isStopped, type SolveLink } from './SolveLink.js';
import type { Threads } from './Threads.js';
import { bytesIn } from './typedArrays.js';

/** Counted for an entry's objects and labels, so that tiny frames cannot pile up without end. */
const ENTRY_OVERHEAD_BYTES = 4096;
const LABEL_BYTES = 300;
/** For each row: a column as sorted and indexed, or a model's value and variance, each as predicted too. */
const BYTES_PER_TARGET = { listed: 16, modelled: 40 };

/**
 * Loaded and sorted columns, in memory that all threads share. Another L or n then costs only the search. It holds what
 * the budget has free, and no more.
 */
export class PreparedCache {
  private readonly entries: LRUCache<string, PreparedUnits, () => Promise<PreparedUnits>>;
  private readonly digests = new WeakMap<RunSettings, string>();

  constructor(
    private readonly db: Database,
    private readonly threads: Threads,
    private readonly budget: Budget,
    private readonly metrics: Metrics,
    private readonly erasures: Erasures,
    maxBytes: number,
  ) {
    this.entries = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: (entry, key) => bytesOf(entry) + key.length + ENTRY_OVERHEAD_BYTES,
      fetchMethod: (_key, _stale, { context: prepare }) => prepare(),
      // Those who wait for an entry get it even if it is evicted first.
      ignoreFetchAbort: true,
    });
    erasures.subscribe(() => this.forgetErased());
    // The newest entry may be the one that is about to be used.
    budget.onAdmit = (freeBytes) => this.shrinkTo(freeBytes, 1);
  }

  /**
   * Gives `work` the units once the budget has room for sorting and searching them. Callers that ask at the same time share
   * one preparation, which stops with the first one's link: the others are then told to try again.
   */
  async use<Result>(
    kind: Kind,
    dataset: DatasetLayout,
    settings: RunSettings,
    link: SolveLink,
    work: (units: PreparedUnits, secondsToPrepare: number) => Promise<Result>,
  ): Promise<Result> {
    const { ids, key, bytes } = await this.lookUp(dataset, settings);
    return this.budget.admit(kind, bytes, async () => {
      const isNew = !this.entries.has(key);
      if (isNew) await collectGarbage(this.shrinkTo(this.budget.freeBytes, 0), this.budget.leastToCollect);
      const start = performance.now();
      const fetch = () => this.entries.forceFetch(key, { context: () => this.prepare(dataset, settings, link) });
      const units = await fetch().catch((error: unknown) => {
        if (isStopped(link) || !isRefusal(error) || error.code !== 'UNAVAILABLE') throw error;
        return fetch();
      });
      if (ids.some((id) => this.erasures.has(id))) this.forgetErased();
      this.metrics.preparedBytes.set(this.entries.calculatedSize);
      // The columns as they were loaded would otherwise stay throughout the search.
      if (isNew && kind === 'run') await collectGarbage(bytesOf(units), this.budget.leastToCollect);
      return work(units, (performance.now() - start) / 1000);
    });
  }

  /** Whether using them now would mean waiting for runs to end. */
  async isHeldByRuns(dataset: DatasetLayout, settings: RunSettings): Promise<boolean> {
    return this.budget.isHeldByRuns((await this.lookUp(dataset, settings)).bytes);
  }

  private async lookUp(dataset: DatasetLayout, settings: RunSettings) {
    const sources = await findFitSources(this.db, settings);
    const ids = [dataset.id, ...sources.flatMap(({ frame, file }) => [frame.id, file.id])];
    const digest =
      this.digests.get(settings) ??
      (hasLongLists(settings)
        ? await this.threads.run('digestOfPreparation', settings)
        : digestOfPreparation(settings));
    this.digests.set(settings, digest);
    const key = JSON.stringify([ids, digest]);
    const known = this.entries.get(key);
    const toSort = () =>
      bytesOfChosenFrame(dataset, settings) +
      dataset.rowCount * sum(settings.targets.map(({ model }) => BYTES_PER_TARGET[model ? 'modelled' : 'listed'])) +
      sum(sources.map(({ wanted }) => bytesToScan(0, wanted)));
    const toSearch = bytesToSearch(dataset.rowCount, settings);
    return { ids, key, bytes: known ? bytesOf(known) + toSearch : toSort() + toSearch };
  }

  /** Gives the bytes that it let go. */
  private shrinkTo(bytes: number, keptCount: number): number {
    const before = this.entries.calculatedSize;
    while (this.entries.calculatedSize > bytes && this.entries.size > keptCount) this.entries.pop();
    this.metrics.preparedBytes.set(this.entries.calculatedSize);
    return before - this.entries.calculatedSize;
  }

  private forgetErased(): void {
    for (const key of [...this.entries.keys()]) {
      const [ids] = JSON.parse(key) as [string[]];
      if (ids.some((id) => this.erasures.has(id))) this.entries.delete(key);
    }
    this.metrics.preparedBytes.set(this.entries.calculatedSize);
  }

  private async prepare(dataset: DatasetLayout, settings: RunSettings, link: SolveLink): Promise<PreparedUnits> {
    this.metrics.preparations.inc();
    const known = await loadKnown(this.db, this.threads, settings);
    return this.threads.run(
      'prepareFrame',
      { ...(await loadChosenFrame(this.db, dataset, settings)), known },
      settings,
      link,
    );
  }
}

function bytesOf({ labels, fits, ...rest }: PreparedUnits): number {
  const labelCount = labels.length + sum(fits.map(({ groups }) => groups.length));
  return bytesIn({ ...rest, domainValues: null }) + LABEL_BYTES * labelCount;
}
