import { findDatasets } from '../../catalog/datasets/findDatasets.js';
import { getSucceededRun } from '../../catalog/runs/getSucceededRun.js';
import type { Run } from '../../catalog/runs/Run.js';
import { findSample } from '../../catalog/samples/findSamples.js';
import { streamUnits } from '../../catalog/samples/readUnits.js';
import type { Sample } from '../../catalog/samples/Sample.js';
import { notFound } from '../../catalog/ServiceError.js';
import { loadAppliedDesign } from '../planning/AppliedDesign.js';
import { idReader } from '../planning/placeRows.js';
import type { Services } from '../Services.js';
import { inTurn } from '../turns.js';
import { type Cell, type CsvFile, inBatches, toCsv } from './toCsv.js';
import { loadUnitTable, type UnitTable } from './UnitTable.js';

const STRATUM_FIELDS = [
  'kind',
  'lowerBound',
  'upperBound',
  'populationSize',
  'sampleSize',
  'weight',
  'responseRate',
  'mean',
  'standardDeviation',
  'variance',
] as const;

export async function exportStrata(services: Services, runId: string): Promise<CsvFile> {
  const run = await getSucceededRun(services.db, runId, 'id');
  const [strata] = await services.recall.strataOf([run.id]);
  const rows = inBatches(strata.length, (index) => {
    const stratum = strata[index];
    return [stratum.domain, stratum.number, ...STRATUM_FIELDS.map((field) => stratum[field])];
  });
  return {
    name: await nameOf(services, run, 'strata', run.id),
    body: toCsv(['domain', 'stratum', ...STRATUM_FIELDS], rows),
  };
}

/** Every row of the dataset, in its order. */
export async function exportUnits(services: Services, runId: string, columns: readonly string[]): Promise<CsvFile> {
  const run = await getSucceededRun(services.db, runId, 'id');
  const body = await inTurn(async () => {
    const { header, cellsOf } = await tableOf(services, run, columns);
    const design = await loadAppliedDesign(services, run, { withIds: true });
    const assignment = await services.threads.run('placeRows', design);
    const idOf = idReader(design.frame);
    return toCsv(
      header,
      inBatches(assignment.length, (row) => cellsOf(idOf(row), row, assignment[row])),
    );
  });
  return { name: await nameOf(services, run, 'units', run.id), body };
}

export async function exportSample(services: Services, id: string, columns: readonly string[]): Promise<CsvFile> {
  const sample = await findSample(services.db, id);
  if (!sample) throw notFound('sample', id, 'id');
  const run = await getSucceededRun(services.db, sample.runId, 'id');
  const table = await inTurn(() => tableOf(services, run, columns));
  return {
    name: await nameOf(services, run, 'sample', id),
    body: toCsv(table.header, sampleRows(services, sample, table)),
  };
}

async function* sampleRows({ db }: Services, sample: Sample, { cellsOf }: UnitTable): AsyncGenerator<Cell[][]> {
  let count = 0;
  for await (const units of streamUnits(db, sample)) {
    count += units.length;
    yield units.map(({ id, row, stratumIndex }) => cellsOf(id, row, stratumIndex));
  }
  // Breaks the download, so that a short file cannot pass for the sample.
  if (count !== sample.size) throw new RangeError('A stored sample is damaged');
}

async function tableOf({ db, recall }: Services, run: Run, columns: readonly string[]): Promise<UnitTable> {
  const [strata] = await recall.strataOf([run.id]);
  return loadUnitTable(db, await recall.layout(run.datasetId, 'id'), strata, columns);
}

/** Such as firms-v2-strata-1b9d6bcd.csv: only characters that are safe in any header and on any disk. */
async function nameOf({ db }: Services, run: Run, content: string, id: string): Promise<string> {
  const [{ name, version }] = await findDatasets(db, [run.datasetId]);
  const words = name.normalize('NFKD').replace(/\p{M}/gu, '').match(/\w+/g) ?? ['dataset'];
  return `${words.join('-').slice(0, 60)}-v${version}-${content}-${id.slice(0, 8)}.csv`;
}
