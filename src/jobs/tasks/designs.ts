import { type ChosenFrame, unitsOf } from '../../catalog/datasets/unitsOf.js';
import { type Design, type PreparedUnits, prepareUnits, type Settings, solve } from '../../solver/index.js';
import { controlOf, type SolveLink } from '../SolveLink.js';
import { inSharedMemory } from '../typedArrays.js';

export { checkFeasible } from '../../solver/index.js';

export function prepareFrame(frame: ChosenFrame, settings: Settings): PreparedUnits {
  return inSharedMemory(prepareUnits(unitsOf(frame), settings));
}

export function solveDesign(
  units: PreparedUnits,
  settings: Settings,
  link: SolveLink,
): { design: Design; milliseconds: number } {
  const start = performance.now();
  const design = solve(units, settings, controlOf(link));
  return { design, milliseconds: performance.now() - start };
}
