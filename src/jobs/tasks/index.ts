// Whatever is exported here can run on a worker thread, through `Threads.run`.
export * from './designs.js';
export * from './frames.js';
export { digestFrame } from '../../ingest/index.js';
export { auditDesign } from '../audit/auditDesign.js';
export { countBins, countBinsOfDesign } from '../planning/countBins.js';
export { countTransitions } from '../planning/countTransitions.js';
export { scoreDesign } from '../planning/scoreDomains.js';
export { solvePoints } from '../planning/solvePoints.js';
export { placeRows } from '../planning/placeRows.js';
export { drawUnits } from '../samples/drawUnits.js';
