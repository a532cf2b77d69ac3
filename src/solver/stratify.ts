import { prepareUnits } from './frame/prepareUnits.js';
import { OPTIONS } from './options/OPTIONS.js';
import { resolveSettings } from './options/resolveSettings.js';
import { solve } from './solve.js';
import { quote } from './text.js';
import type { Control, Design, Options, Units } from './types.js';

/** With the rest of the API's input, so that one request can go to either. */
const KNOWN = new Set([
  ...Object.keys(OPTIONS),
  ...['sizes', 'study', 'ids', 'domainColumns'],
  ...['datasetId', 'sizeColumn', 'studyColumn', 'waitSeconds'],
]);

/**
 * Cuts the units into strata and shares the sample among them. It throws an `InputError` for what it cannot do.
 *
 * @example
 * stratify({ sizes: [1, 5, 13, 17, 20, 24, 28], strataCount: 2, sampleSize: 3 }).boundaries; // [5]
 */
export function stratify(input: Units & Options, control?: Control): Design {
  const settings = resolveSettings(input);
  const design = solve(prepareUnits(input, settings), settings, control);
  for (const name of Object.keys(input).filter((key) => !KNOWN.has(key))) {
    design.warnings.push({ code: 'UNKNOWN_OPTION', message: `There is no option ${quote(name)}. It was ignored.` });
  }
  return design;
}
