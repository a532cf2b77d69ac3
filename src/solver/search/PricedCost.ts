import type { Problem } from '../Problem.js';
import { INNER, OUTER, type Arc } from './Arc.js';
import { ArcCost } from './ArcCost.js';
import { ROUNDING_ERROR } from './tolerances.js';

/**
 * Optimal allocation, relaxed: each stratum buys its sample, whole or not, at `price` (λ) a unit. A design that
 * samples n units costs its variance plus λ n here, or less, so a path's length minus λ n is a lower bound.
 */
export class PricedCost extends ArcCost {
  /** λ n can dwarf the variance, so it is raised by the rounding error of the length that it cancels. */
  private readonly budget: number;

  constructor(
    private readonly problem: Problem,
    sampleSize: number,
    readonly price: number,
  ) {
    super();
    this.budget = (price * sampleSize) / (1 - ROUNDING_ERROR);
  }

  /**
   * A sample of at least k₀ costs no less than at a discounted price, plus the discount on k₀. Any discount is valid.
   * The one that makes the arc's middle stratum want just k₀ loses least, and nothing on single cuts.
   */
  measureFloors({ sizes, floors }: Arc, stratum: number): void {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    const rate = responseRates[stratum];
    const least = Math.min(minStratumSample, Math.max(minStratumSize, sizes[INNER]));
    const middle = ((sizes[INNER] + sizes[OUTER]) * (floors[INNER] + floors[OUTER])) / 4;
    const discounted = Math.min(this.price, middle / (rate * least * least));
    const discount = (this.price - discounted) * least;
    for (let pair = 0; pair < 4; pair++) {
      this.floors[pair] = freeCost(sizes[pair], floors[pair], rate, discounted) + discount;
    }
  }

  costAt(arc: Arc, pair: number, stratum: number): number {
    const { minStratumSize, minStratumSample, responseRates } = this.problem;
    const size = arc.sizes[pair];
    if (size < minStratumSize) return Infinity;
    const spread = arc.spreadAt(pair);
    const rate = responseRates[stratum];
    return pricedCost(size, spread, rate, this.price, sampleBought(size, spread, rate, this.price, minStratumSample));
  }

  override boundFor(length: number): number {
    return length - this.budget;
  }

  override lengthFor(bound: number): number {
    return bound + this.budget;
  }
}

/** Neyman's sample at this price, within its limits. */
export function sampleBought(size: number, spread: number, rate: number, price: number, least: number): number {
  return Math.min(size, Math.max(least, Math.sqrt((size * spread) / (rate * price))));
}

/** The variance, plus the price of the sample. */
export function pricedCost(size: number, spread: number, rate: number, price: number, sample: number): number {
  return spread * (size / (rate * sample) - 1) + price * sample;
}

/**
 * `pricedCost` at the best sampling fraction up to 1. At a fixed fraction that cost is linear in size and spread, and
 * rises with the spread. The least over fractions is then concave and rises too, so it carries floors to floors.
 */
function freeCost(size: number, spread: number, rate: number, price: number): number {
  const census = price * size;
  const inflated = spread / rate;
  if (inflated >= census) return inflated - spread + census;
  return 2 * census * Math.sqrt(inflated / census) - spread;
}
