import type { Problem } from '../Problem.js';
import { INNER, OUTER, type Arc } from './Arc.js';
import { ArcCost } from './ArcCost.js';
import { ROUNDING_ERROR } from './tolerances.js';

/**
 * Optimal allocation, relaxed: each stratum buys any fraction of its units at `price` (λ) a unit. A design that
 * samples n units costs its variance plus λ n here, or less, so a path's length minus λ n is a lower bound.
 *
 * At a fixed fraction the cost is linear in size and spread, and rises with the spread. The least over a fixed range
 * of fractions is then concave and rises with the spread, which carries floors to floors.
 */
export class PricedCost extends ArcCost {
  constructor(
    private readonly problem: Problem,
    private readonly sampleSize: number,
    readonly price: number,
  ) {
    super();
  }

  measureFloors({ sizes, floors }: Arc, stratum: number): void {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    if (sizes[INNER] <= 0) {
      // Between overlapping spans nothing is sure but the price of the least sample.
      this.floors.fill(this.price * Math.min(minStratumSample, minStratumSize));
      return;
    }
    const leastFraction = minStratumSample / sizes[OUTER];
    for (let pair = 0; pair < 4; pair++) {
      this.floors[pair] = pricedCost(sizes[pair], floors[pair], responseRates[stratum], this.price, leastFraction);
    }
  }

  costAt(arc: Arc, pair: number, stratum: number): number {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    const size = arc.sizes[pair];
    if (size < minStratumSize) return Infinity;
    return pricedCost(size, arc.spreadAt(pair), responseRates[stratum], this.price, minStratumSample / size);
  }

  /** λ n can dwarf the variance, so the rounding error of the length is taken off before they cancel. */
  override boundFor(length: number): number {
    return length * (1 - ROUNDING_ERROR) - this.price * this.sampleSize;
  }

  override lengthFor(bound: number): number {
    return (bound + this.price * this.sampleSize) / (1 - ROUNDING_ERROR);
  }
}

/** Variance plus the price of the sample, at the best fraction. */
export function pricedCost(size: number, spread: number, rate: number, price: number, leastFraction: number): number {
  const fraction = bestFraction(size, spread, rate, price, leastFraction);
  return spread * (1 / (rate * fraction) - 1) + price * fraction * size;
}

/** Neyman's sampling fraction at this price, kept between `leastFraction` and 1. */
export function bestFraction(size: number, spread: number, rate: number, price: number, leastFraction: number): number {
  const free = spread > 0 ? Math.sqrt(spread / (rate * price * size)) : 0;
  const lifted = free > leastFraction ? free : leastFraction;
  return lifted < 1 ? lifted : 1;
}
