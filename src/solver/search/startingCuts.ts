import { sum, type Cuts, type Problem } from '../Problem.js';
import { allowedCuts } from './allowedCuts.js';

const PIECES_PER_STRATUM = 8;

/**
 * A fair design in microseconds, for a search to start from and to fall back on. It is the Dalenius–Hodges idea on
 * classes that adapt to the data: each stratum gets an equal share of Σ N S over the classes.
 */
export function startingCuts(problem: Problem): Cuts {
  const { units, strataCount } = problem;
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
  const wanted = [0];
  for (let stratum = 1, piece = 0, below = 0; stratum < strataCount; stratum++) {
    while (piece < weights.length && below + weights[piece] / 2 < stratum * share) below += weights[piece++];
    wanted.push(edges[piece]);
  }
  return allowedCuts(problem, wanted);
}
