import { varianceFactor, type Problem } from '../Problem.js';
import { INNER, OUTER, PENALTY_MARGIN, type Arc } from './Arc.js';
import { ArcCost } from './ArcCost.js';

/** Optimal allocation, exactly: the variance of a stratum with a given whole sample. */
export class CountedCost extends ArcCost {
  constructor(private readonly problem: Problem) {
    super();
  }

  measureFloors({ sizes, floors }: Arc, stratum: number, sample: number): void {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    const rate = responseRates[stratum];
    const leastSize = Math.max(sizes[INNER], minStratumSize, sample);
    const mostSize = sample < minStratumSample ? Math.min(sizes[OUTER], sample) : sizes[OUTER];
    if (leastSize > sizes[INNER] || mostSize < sizes[OUTER]) {
      // Only some sizes allow this sample. The factor rises with the size, so that of the least serves for all.
      const factor = varianceFactor(leastSize, sample, rate);
      for (let pair = 0; pair < 4; pair++) this.floors[pair] = leastSize > mostSize ? Infinity : factor * floors[pair];
      return;
    }

    // The variance is a factor linear in the size times the spread. A product of two weighted means is the weighted
    // mean of the products less their covariance, and along one span that is at most a quarter of their two rises.
    const startRise = (sizes[0] - sizes[INNER]) * Math.max(0, floors[0] - floors[INNER], floors[OUTER] - floors[3]);
    const endRise = (sizes[3] - sizes[INNER]) * Math.max(0, floors[3] - floors[INNER], floors[OUTER] - floors[0]);
    const covariance = (PENALTY_MARGIN * (startRise + endRise)) / (4 * rate * sample);
    for (let pair = 0; pair < 4; pair++) {
      this.floors[pair] = varianceFactor(sizes[pair], sample, rate) * floors[pair] - covariance;
    }
  }

  costAt(arc: Arc, pair: number, stratum: number, sample: number): number {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    const size = arc.sizes[pair];
    if (size < minStratumSize || sample > size || sample < Math.min(size, minStratumSample)) return Infinity;
    return varianceFactor(size, sample, responseRates[stratum]) * arc.spreadAt(pair);
  }
}
