import type { SortedUnits } from '../frame/SortedUnits.js';
import { sum, type Cuts, type Problem } from '../Problem.js';

const PIECES_PER_STRATUM = 8;

/**
 * A fair design in microseconds, for a search to start from and to fall back on. It is the Dalenius–Hodges idea on
 * classes that adapt to the data: each stratum gets an equal share of Σ N S over the classes.
 */
export function startingCuts({ units, strataCount, minStratumSize }: Problem): Cuts {
  const weigh = (start: number, end: number) => Math.sqrt((end - start) * units.moments.between(start, end).sse);
  const edges = [0, units.count];
  const weights = [weigh(0, units.count)];
  while (weights.length < PIECES_PER_STRATUM * strataCount) {
    const heaviest = weights.indexOf(Math.max(...weights));
    if (weights[heaviest] === 0) break;
    const [start, end] = [edges[heaviest], edges[heaviest + 1]];
    const middle = (start + end) >>> 1;
    edges.splice(heaviest + 1, 0, middle);
    weights.splice(heaviest, 1, weigh(start, middle), weigh(middle, end));
  }

  const share = sum(weights) / strataCount;
  const latest = latestCuts(units, minStratumSize, strataCount);
  const cuts = [0];
  for (let stratum = 1, piece = 0, below = 0; stratum < strataCount; stratum++) {
    while (piece < weights.length && below + weights[piece] / 2 < stratum * share) below += weights[piece++];
    const wanted = Math.max(edges[piece], cuts[stratum - 1] + minStratumSize);
    cuts.push(Math.min(units.cutAtOrAbove(wanted), latest[stratum]));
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
