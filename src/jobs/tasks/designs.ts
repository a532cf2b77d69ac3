import { type ChosenFrame, unitsOf } from '../../catalog/datasets/unitsOf.js';
import { checkFeasible, type Design, prepareUnits, type Settings, solve } from '../../solver/index.js';
import { restorePrepared, type SharedUnits, sharePrepared } from '../sharePrepared.js';
import { controlOf, type SolveLink } from '../SolveLink.js';

export function prepareFrame(frame: ChosenFrame, settings: Settings): SharedUnits {
  return sharePrepared(prepareUnits(unitsOf(frame), settings));
}

export function checkDesign(units: SharedUnits, settings: Settings): void {
  checkFeasible(restorePrepared(units), settings);
}

export function solveDesign(
  units: SharedUnits,
  settings: Settings,
  link: SolveLink,
): { design: Design; milliseconds: number } {
  const start = performance.now();
  const design = solve(restorePrepared(units), settings, controlOf(link));
  return { design, milliseconds: performance.now() - start };
}
