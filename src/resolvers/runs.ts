import type { PageRequest } from '../catalog/paging.js';
import { cancelRun } from '../catalog/runs/cancelRun.js';
import { findRuns, listRuns } from '../catalog/runs/findRuns.js';
import { listRunsOfDatasets } from '../catalog/runs/listRunsOfDatasets.js';
import { progressOf } from '../catalog/runs/Run.js';
import { batched } from './batched.js';
import type { Resolvers } from './generated/types.js';

const loadRunsOfDataset = batched(({ db }, requests: readonly (PageRequest & { datasetId: string })[]) =>
  listRunsOfDatasets(db, requests),
);

export const runs: Resolvers = {
  Query: {
    run: async (_, { id }, { services }) => (await findRuns(services.db, [id])).at(0) ?? null,
    runs: (_, { filter, ...page }, { services }) => listRuns(services.db, filter ?? {}, page),
  },
  Mutation: {
    cancelRun: (_, { id }, { services }) => cancelRun(services.db, services.queue, id),
  },
  Dataset: {
    runs: (dataset, page, context) => loadRunsOfDataset(context, { ...page, datasetId: dataset.id }),
  },
  Run: {
    progress: progressOf,
  },
};
