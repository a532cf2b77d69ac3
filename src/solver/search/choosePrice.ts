import type { MeasuredStratum } from '../Problem.js';
import { bestFraction, pricedCost } from './PricedCost.js';

export interface PriceChoice {
  readonly price: number;
  /** No price, however fine the cells, gives a bound above this. */
  readonly bestBound: number;
}

/**
 * At each price, the priced bound is at most the priced cost of any known design. The least of those costs is concave
 * in the price, and its peak is the most promising price to try: a cutting-plane method. `variance` sets the scale.
 */
export function choosePrice(
  designs: readonly (readonly MeasuredStratum[])[],
  sampleSize: number,
  minStratumSample: number,
  variance: number,
): PriceChoice {
  // One more unit never gains much more than the whole variance.
  let high = 4 * variance;
  let low = Math.max((1e-6 * variance) / sampleSize, Number.MIN_VALUE);
  let bestBound = 0;
  while (high > low * (1 + 1e-7)) {
    const price = Math.sqrt(low) * Math.sqrt(high);
    if (price <= low || price >= high) break;
    let cheapest = Infinity;
    let bought = 0;
    for (const strata of designs) {
      let cost = 0;
      let sample = 0;
      for (const { size, spread, responseRate } of strata) {
        cost += pricedCost(size, spread, responseRate, price, minStratumSample / size);
        sample += size * bestFraction(size, spread, responseRate, price, minStratumSample / size);
      }
      if (cost < cheapest) [cheapest, bought] = [cost, sample];
    }
    bestBound = cheapest - price * sampleSize;
    if (bought > sampleSize * (1 + 1e-12)) low = price;
    else high = price;
  }
  return { price: high, bestBound };
}
