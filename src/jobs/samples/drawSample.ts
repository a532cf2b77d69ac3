import { randomBytes } from 'node:crypto';
import { checkText } from '../../catalog/checkText.js';
import { findNumberColumn } from '../../catalog/datasets/chooseColumns.js';
import type { DatasetLayout } from '../../catalog/datasets/Dataset.js';
import { loadNumbers } from '../../catalog/datasets/loadNumbers.js';
import type { Database } from '../../catalog/database/Database.js';
import { getSucceededRun } from '../../catalog/runs/getSucceededRun.js';
import type { DrawRule, Sample } from '../../catalog/samples/Sample.js';
import { findDrawnSample, storeSample } from '../../catalog/samples/storeSample.js';
import { InputError } from '../../solver/index.js';
import { loadAppliedDesign } from '../planning/AppliedDesign.js';
import { idReader } from '../planning/placeRows.js';
import type { Services } from '../Services.js';
import { inTurn } from '../turns.js';
import type { RandomSource } from './drawUnits.js';

const MAX_SEED_LENGTH = 200;

export interface DrawRequest {
  readonly runId: string;
  readonly seed?: string | null;
  readonly prnColumn?: string | null;
  readonly prnStart: number;
}

/** Gives the stored sample for the request, and draws it if there is none. A refused request stores nothing. */
export async function drawSample(services: Services, request: DrawRequest, createdBy: string | null): Promise<Sample> {
  const { db, recall, threads } = services;
  const run = await getSucceededRun(db, request.runId, 'runId');
  const dataset = await recall.layout(run.datasetId, 'runId');
  const rule = resolveRule(dataset, request);
  const stored = await findDrawnSample(db, run.id, rule);
  if (stored) return stored;
  return inTurn(async () => {
    const design = await loadAppliedDesign(services, run, { withIds: true });
    const units = await threads.run('drawUnits', design, await loadRandomSource(db, dataset, rule));
    return storeSample(db, { runId: run.id, rule, createdBy }, units, idReader(design.frame));
  });
}

async function loadRandomSource(db: Database, dataset: DatasetLayout, rule: DrawRule): Promise<RandomSource> {
  if (rule.prnColumn === null) return { seed: rule.seed ?? '' };
  return { ...(await loadNumbers(db, dataset, rule.prnColumn, 'prnColumn')), start: rule.prnStart ?? 0 };
}

function resolveRule(dataset: DatasetLayout, { seed, prnColumn, prnStart }: DrawRequest): DrawRule {
  const refuse = (field: string, message: string) => new InputError('BAD_USER_INPUT', field, message);
  if (prnColumn == null) {
    if (prnStart !== 0) throw refuse('prnStart', 'prnStart applies only with prnColumn.');
    if (seed?.trim() === '') throw refuse('seed', 'seed is blank. Give some text, or leave it out to have one chosen.');
    const chosen = checkText(seed ?? randomBytes(16).toString('hex'), 'seed', MAX_SEED_LENGTH);
    return { seed: chosen, prnColumn: null, prnStart: null };
  }
  if (seed != null) throw refuse('seed', 'Give seed or prnColumn, not both.');
  if (prnStart < 0 || prnStart >= 1) {
    throw refuse('prnStart', `prnStart must be from 0 up to, but not including, 1, not ${prnStart}.`);
  }
  return { seed: null, prnColumn: findNumberColumn(dataset.columns, prnColumn, 'prnColumn').name, prnStart };
}
