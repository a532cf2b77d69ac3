// Everything here is read from the database. The caches hold what it once said, which is the very thing in question.
import type { DatasetLayout } from '../../catalog/datasets/Dataset.js';
import { findColumns, findDataset } from '../../catalog/datasets/findDatasets.js';
import { readRecord, type RunRecord } from '../../catalog/runs/readRecord.js';
import type { RunSettings } from '../../catalog/runs/Run.js';
import { findAllSamples } from '../../catalog/samples/findSamples.js';
import { InputError, type Notice, quote, SOLVER_VERSION } from '../../solver/index.js';
import { MAX_TIME_LIMIT_SECONDS, resolveRunSettings } from '../resolveRunSettings.js';
import type { Services } from '../Services.js';
import { isStopped, type SolveLink } from '../SolveLink.js';
import { checkTimeLimit, inSearchTurn } from '../turns.js';
import { checkData } from './checkData.js';
import { checkSample } from './checkSample.js';
import { firstOfEachCode, mismatches } from './findings.js';
import type { Verdict } from './judgeOptimum.js';

export async function verifyRun(
  services: Services,
  { id, timeLimitSeconds }: { id: string; timeLimitSeconds: number },
  isAbandoned: () => boolean,
): Promise<Verdict & { reproduced: boolean }> {
  checkTimeLimit(timeLimitSeconds, MAX_TIME_LIMIT_SECONDS);
  const record = await readRecord(services.db, id, 'id');
  const { differences, warnings } = await inSearchTurn(isAbandoned, (link) =>
    audit(services, record, timeLimitSeconds, link),
  );
  const { solverVersion } = record.row;
  if (solverVersion !== SOLVER_VERSION) {
    const message = `The run is from solver version ${quote(solverVersion)}, and was checked with ${quote(SOLVER_VERSION)}.`;
    warnings.push({ code: 'OTHER_SOLVER_VERSION', message });
  }
  return { reproduced: differences.length === 0, differences, warnings };
}

async function audit(services: Services, record: RunRecord, seconds: number, link: SolveLink): Promise<Verdict> {
  const { db, threads } = services;
  const { row } = record;
  const dataset = await findDataset(db, { id: row.datasetId });
  if (!dataset) return { differences: [{ code: 'DATA_DAMAGED', message: "The run's dataset is gone." }], warnings: [] };
  const layout = { ...dataset, columns: await findColumns(db, [dataset.id]) };
  const { columns, differences: inData } = await checkData(services, dataset, layout.columns);
  const stopAt = (faults: Notice[]) => ({ differences: firstOfEachCode([...inData, ...faults]), warnings: [] });

  if ('damagedFields' in record)
    return stopAt(record.damagedFields.map((field) => damaged(`${field} cannot be read.`)));
  const settings = readSettings(layout, row.settings as unknown as RunSettings);
  if ('code' in settings) return stopAt([settings]);
  const { strataCount, sampleSize: requestedSampleSize, allocation } = settings;
  const inRecord = mismatches('RECORD_DAMAGED', 'The run', row, { strataCount, requestedSampleSize, allocation });
  const found = stopAt([...inRecord]);
  if (columns.length < layout.columns.length) return found;

  const frame = { columns, choice: settings, idColumn: dataset.idColumn };
  const timeLimitSeconds = Math.min(seconds, settings.timeLimitSeconds);
  const verdict = await threads.run('auditDesign', frame, { ...settings, timeLimitSeconds }, record.design, link);
  const inSamples: Notice[] = [];
  for (const sample of await findAllSamples(db, row.id)) {
    if (isStopped(link)) break;
    inSamples.push(...(await checkSample(services, { frame, settings, strata: record.design.strata }, sample)));
  }
  return { ...verdict, differences: [...found.differences, ...verdict.differences, ...firstOfEachCode(inSamples)] };
}

function readSettings(layout: DatasetLayout, stored: RunSettings): RunSettings | Notice {
  try {
    return resolveRunSettings(layout, stored);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return damaged(`settings are not valid. ${error.message}`);
  }
}

function damaged(what: string): Notice {
  return { code: 'RECORD_DAMAGED', message: `The run's ${what}` };
}
