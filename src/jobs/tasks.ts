// What a thread offers, through `Threads.run`. Nothing listed here knows of the service.
import { toDesignRows } from '../catalog/runs/toDesignRows.js';
import type { SavedBody } from '../ingest/graphqlBody.js';
import type { Settings } from '../request/index.js';
import { type Control, type PreparedUnits, prepareUnits, solve } from '../solver/index.js';
import { type ChosenFrame, unitsOf } from '../survey/unitsOf.js';
import { inSharedMemory } from './typedArrays.js';

export { contentOfColumns, contentOfFile, digestFrame, estimateReadBytes, previewFile } from '../ingest/index.js';
export { digestOfPreparation } from '../survey/cacheKey.js';
export { keyRequest } from '../survey/keyRequest.js';
export { checkFeasible } from '../solver/index.js';
export { auditDesign } from '../survey/audit/auditDesign.js';
export { confirmProof } from '../survey/audit/confirmProof.js';
export { placeRows, scoreColumnOf } from '../survey/placeRows.js';
export { binFit } from '../survey/figures/binFit.js';
export { carryOver } from '../survey/planning/carryOver.js';
export { countBins, countBinsOfDesign } from '../survey/figures/countBins.js';
export { countTransitions } from '../survey/comparisons/countTransitions.js';
export { checkSameUnits } from '../survey/planning/checkSameUnits.js';
export { scoreDesign } from '../survey/figures/scoreDesign.js';
export { solvePoints } from '../survey/planning/solvePoints.js';
export { drawAfter, drawUnits } from '../survey/samples/drawUnits.js';
export { estimateAnswers } from '../survey/answers/estimateAnswers.js';
export { gatherAnswers } from '../survey/answers/gatherAnswers.js';
export { countDensity } from '../survey/figures/countDensity.js';
export { tieAnswers } from '../survey/answers/tieAnswers.js';
export { checkAnswers, standardEstimates } from '../survey/audit/checkAnswers.js';

/** Storing a design's rows takes about this many times as long as planning its domains. */
const STORING_PER_PLANNING = 3;

export function prepareFrame(frame: ChosenFrame, settings: Settings, control: Control): PreparedUnits {
  return inSharedMemory(prepareUnits(unitsOf(frame), settings, { check: control.shouldStop, isShared: true }));
}

export function solveDesign(runId: string, units: PreparedUnits, settings: Settings, control: Control) {
  const start = performance.now();
  const design = solve(units, settings, { ...control, storingPerPlanning: STORING_PER_PLANNING });
  const milliseconds = performance.now() - start;
  return { design: toDesignRows(runId, design), milliseconds };
}

export function parseJson(text: string): unknown {
  return JSON.parse(text);
}

// Few threads ever see a large body, so graphql is loaded on demand.

export async function slimBody(saved: SavedBody) {
  return (await import('../ingest/graphqlBody.js')).slimBody(saved);
}

export async function contentOfBody(saved: SavedBody, offset: number) {
  return (await import('../ingest/graphqlBody.js')).contentOfBody(saved, offset);
}
