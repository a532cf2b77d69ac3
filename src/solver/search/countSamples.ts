import type { Graph } from './Graph.js';
import type { PricedCost } from './PricedCost.js';
import type { Sweep } from './Sweep.js';

/** A finished sweep of the graph, as it is numbered now, at one price. */
export interface Probe {
  readonly cost: PricedCost;
  readonly sweep: Sweep;
}

/**
 * Gives each cell the range of samples that a design below `cutoff` can have used on reaching it.
 *
 * Price the strata below the cell at p and those above at q. A design that used s of its n units below has a variance
 * of at least length − p s − q (n − s). That is linear in s, so each pair of prices rules out one side.
 */
export function countSamples(graph: Graph, probes: readonly Probe[], sampleSize: number, cutoff: number): void {
  const { units, strataCount, minStratumSize, minStratumSample } = graph.problem;
  const leastSample = Math.min(minStratumSize, minStratumSample);
  graph.layers.forEach((cells, layer) => {
    for (const cell of cells) {
      if (cell.isDropped) continue;
      let low = Math.max(layer * leastSample, sampleSize - (units.count - cell.span.low));
      let high = Math.min(sampleSize - (strataCount - layer) * leastSample, cell.span.high);
      for (const below of probes) {
        for (const above of probes) {
          const slope = below.cost.price - above.cost.price;
          const [lengths, remaining] = [below.sweep.bounds.lengths, above.sweep.remaining];
          const length = Math.min(
            lengths[cell.base] + remaining[cell.base],
            lengths[cell.base + 1] + remaining[cell.base + 1],
          );
          const crossing = (above.cost.boundFor(length) - cutoff) / slope;
          if (slope > 0) low = Math.max(low, Math.ceil(crossing));
          if (slope < 0) high = Math.min(high, Math.floor(crossing));
        }
      }
      const isEmpty = low > high;
      cell.usedLow = isEmpty ? 1 : low | 0;
      cell.usedHigh = isEmpty ? 0 : high | 0;
      cell.sampleLow = leastSample;
      cell.sampleHigh = sampleSize;
      cell.isCoarse = false;
    }
  });
}
