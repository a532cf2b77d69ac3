import { varianceFactor, type Problem } from '../Problem.js';
import { INNER, OUTER, PENALTY_MARGIN, type Arc } from './Arc.js';
import { ArcCost } from './ArcCost.js';

/** Optimal allocation, exactly: the variance of a stratum with a given whole sample. */
export class CountedCost extends ArcCost {
  constructor(private readonly problem: Problem) {
    super();
  }

  measure({ sizes, spreads, floors }: Arc, stratum: number, sample: number): void {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    const rate = responseRates[stratum];
    const leastSize = Math.max(sizes[INNER], minStratumSize, sample);
    // A sample below the minimum is allowed only as a whole stratum.
    const mostSize = sample < minStratumSample ? Math.min(sizes[OUTER], sample) : sizes[OUTER];
    const isAlwaysAllowed = leastSize === sizes[INNER] && mostSize === sizes[OUTER];

    // The variance is a factor linear in the size times the spread. A product of two weighted means is the weighted
    // mean of the products less their covariance, and along one span that is at most a quarter of their two rises.
    const startRise = (sizes[0] - sizes[INNER]) * Math.max(0, floors[0] - floors[INNER], floors[OUTER] - floors[3]);
    const endRise = (sizes[3] - sizes[INNER]) * Math.max(0, floors[3] - floors[INNER], floors[OUTER] - floors[0]);
    const covariance = (PENALTY_MARGIN * (startRise + endRise)) / (4 * rate * sample);

    for (let pair = 0; pair < 4; pair++) {
      const size = sizes[pair];
      const factor = varianceFactor(size, sample, rate);
      this.costs[pair] = size >= leastSize && size <= mostSize ? factor * spreads[pair] : Infinity;
      if (isAlwaysAllowed) this.floors[pair] = factor * floors[pair] - covariance;
      else if (leastSize > mostSize) this.floors[pair] = Infinity;
      else this.floors[pair] = varianceFactor(leastSize, sample, rate) * floors[pair];
    }
  }
}
