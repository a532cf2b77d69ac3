import type { SortedUnits } from '../frame/SortedUnits.js';
import type { Cuts, Problem } from '../Problem.js';

/** Moves each wanted position up until it closes a stratum, or down until it leaves room for the rest. */
export function allowedCuts({ units, strataCount, minStratumSize }: Problem, wanted: readonly number[]): Cuts {
  const latest = latestCuts(units, minStratumSize, strataCount);
  const cuts = [0];
  for (let layer = 1; layer < strataCount; layer++) {
    cuts.push(Math.min(units.cutAtOrAbove(Math.max(wanted[layer], cuts[layer - 1] + minStratumSize)), latest[layer]));
  }
  return [...cuts, units.count];
}

/**
 * Packs up to `strataCount` strata as tightly as they go against the top of the list; the lowest takes what is left.
 * Fewer come back only where the units cannot hold more, and no design has any cut higher.
 */
export function latestCuts(units: SortedUnits, minStratumSize: number, strataCount: number): Cuts {
  const cuts = [units.count];
  while (cuts.length < strataCount) {
    const cut = units.cutAtOrBelow(cuts[0] - minStratumSize);
    if (cut < minStratumSize) break;
    cuts.unshift(cut);
  }
  return [0, ...cuts];
}
