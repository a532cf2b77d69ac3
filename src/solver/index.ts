export { assignStrata } from './assignStrata.js';
export { preparationKey, prepareUnits, type PreparedUnits } from './frame/prepareUnits.js';
export { sortNumbers } from './frame/sortNumbers.js';
export * from './library.js';
export { OPTIONS, type OptionDeclaration } from './options/OPTIONS.js';
export { resolveSettings } from './options/resolveSettings.js';
export { scoreColumn, type ColumnScore } from './scoreColumn.js';
export { checkFeasible, solve } from './solve.js';

/** Part of every cache key. Raise it with any change that can alter the design given for the same request. */
export const SOLVER_VERSION = '1';
