import { prepareUnits } from './frame/prepareUnits.js';
import { resolveSettings } from './options/resolveSettings.js';
import { solve } from './solve.js';
import type { Control, Design, Options, Units } from './types.js';

/**
 * Cuts the units into strata and shares the sample among them. It throws an `InputError` for what it cannot do.
 *
 * @example
 * stratify({ sizes: [1, 5, 13, 17, 20, 24, 28], strataCount: 2, sampleSize: 3 }).boundaries; // [5]
 */
export function stratify(input: Units & Options, control?: Control): Design {
  const settings = resolveSettings(input);
  return solve(prepareUnits(input, settings), settings, control);
}
