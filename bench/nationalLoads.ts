/** Loads of national size, in the form of loadCases.ts. */
import { setTimeout } from 'node:timers/promises';
import { median } from 'simple-statistics';
import { lognormals } from '../test/support/populations.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const upload = async (api, header, rows) =>
  (await api.upload(`${header}\n${rows.join('\n')}`, header.startsWith('id') ? { idColumn: 'id' } : {})).id;

/** In the next second. */
async function coresUsed(api) {
  const before = await api.usage();
  await setTimeout(1000);
  return ((await api.usage()).cpuSeconds - before.cpuSeconds).toFixed(2);
}

async function timed(work) {
  const start = performance.now();
  return { result: await work(), seconds: ((performance.now() - start) / 1000).toFixed(2) };
}

/**
 * 120,000 rows in 10,000 domains with 20 targets. Three such frames are solved with a limit of 2 s, the first as the
 * server's very first run. Then one run is cancelled.
 */
export async function domains(api) {
  const targets = times(20, (at) => ({ column: `y${at}`, cv: at ? 0.001 : 0.1, by: at ? [] : ['domain'] }));
  const base = { sizeColumn: 'x', domainColumns: ['domain'], strataCount: 3, allocation: 'OPTIMAL', targets };
  const requests = [];
  for (const first of [1, 101, 201]) {
    const [sizes, ...noises] = times(21, (seed) => lognormals(120_000, first + seed));
    const rows = sizes.map((size, row) =>
      [`D${row % 10_000}`, size, ...noises.map((it) => size * it[row] ** 0.2)].map((it) => it.toPrecision?.(6) ?? it),
    );
    const datasetId = await upload(api, ['domain', 'x', ...times(20, (at) => `y${at}`)].join(), rows);
    requests.push({ ...base, datasetId });
  }
  return async (own) => {
    const idle = await coresUsed(own);
    const found = [];
    for (const request of requests) {
      const { result, seconds } = await timed(() =>
        own.stratify({ ...request, timeLimitSeconds: 2 }, 'sampleSize sampleSizeLowerBound'),
      );
      found.push(`${seconds} s (n = ${result.sampleSize} of at least ${result.sampleSizeLowerBound})`);
    }
    const { id } = await own.stratify({ ...requests[0], timeLimitSeconds: 600, waitSeconds: 3 }, 'id');
    await own.cancel(id);
    await setTimeout(1000);
    const busy = await coresUsed(own);
    return () => `answered in ${found.join(', ')}; ${busy} cores from a second after a cancel (idle ${idle})`;
  };
}

/** Eight searches, each on its own million rows, under a budget of 128 MB. */
export async function searches(api) {
  const ids = [];
  for (let seed = 1; seed <= 8; seed++) {
    const noise = lognormals(1_000_000, 100 + seed);
    ids.push(
      await upload(
        api,
        'x,y',
        lognormals(1_000_000, seed).map((x, row) => `${x.toFixed(4)},${(x * noise[row] ** 0.5).toFixed(2)}`),
      ),
    );
  }
  const request = {
    sizeColumn: 'x',
    studyColumn: 'y',
    strataCount: 20,
    sampleSize: 2000,
    allocation: 'OPTIMAL',
    timeLimitSeconds: 3,
    waitSeconds: 300,
  };
  return async (own) => {
    const runs = await Promise.all(ids.map((datasetId) => own.stratify({ datasetId, ...request }, 'status')));
    return () => `${runs.filter(({ status }) => status === 'SUCCEEDED').length} of 8 succeeded`;
  };
}
searches.env = { STRATPATH_MEMORY_MB: '128', STRATPATH_CONCURRENCY: '8' };

/** A scope and a `mustTake` by ids on a million rows, beside the same request without them and a dataset of the ids. */
export async function lists(api) {
  const datasetId = await upload(
    api,
    'id,x',
    lognormals(1_000_000).map((x, row) => `F${row},${x.toFixed(2)}`),
  );
  const base = { datasetId, strataCount: 5, targetCv: 0.01 };
  const create = 'mutation ($input: CreateDatasetInput!) { createDataset(input: $input) { created } }';
  return async (own) => {
    const seconds = { one: [], scope: [], mustTake: [], dataset: [] };
    for (let round = 0; round < 5; round++) {
      const ids = times(300_000, (at) => `F${(at * 7919 + round) % 1_000_000}`);
      const works = {
        one: () => own.stratify({ ...base, mustTake: ids.slice(0, 1) }, 'id'),
        scope: () => own.stratify({ ...base, scope: [{ column: 'id', oneOf: ids }] }, 'id'),
        mustTake: () => own.stratify({ ...base, mustTake: ids }, 'id'),
        dataset: () => own.gql(create, { input: { name: `ids ${round}`, columns: [{ name: 'id', texts: ids }] } }),
      };
      for (const [name, work] of Object.entries(works)) seconds[name].push((await timed(work)).seconds);
    }
    const [one, scope, mustTake, dataset] = Object.values(seconds).map((all) => median(all.map(Number)).toFixed(2));
    return () =>
      `one id ${one} s; 300,000 ids as a scope ${scope} s, in mustTake ${mustTake} s, as a dataset ${dataset} s`;
  };
}
