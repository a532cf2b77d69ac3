import type { Cuts, MeasuredStratum } from '../Problem.js';
import { pricedCost, sampleBought } from './PricedCost.js';

/** A known design, which guides the price. */
export interface Guide {
  readonly cuts: Cuts;
  readonly strata: readonly MeasuredStratum[];
}

export interface PriceChoice {
  readonly price: number;
  /** No price, however fine the cells, gives a bound above this. */
  readonly bestBound: number;
  /** The cheapest designs just below and just above the price, and how many more units the first one buys. */
  readonly rivals: readonly [Cuts, Cuts];
  readonly jump: number;
}

/**
 * At each price, the priced bound is at most the priced cost of any known design. The least of those costs is concave
 * in the price, and its peak is the most promising price to try: a cutting-plane method. `variance` sets the scale.
 */
export function choosePrice(
  guides: readonly Guide[],
  sampleSize: number,
  minStratumSample: number,
  variance: number,
): PriceChoice {
  // One more unit never gains much more than the whole variance; where units gain nothing, they must cost no more
  // in all than a rounding of it.
  let high = cheapestAt(4 * variance, guides, minStratumSample);
  let low = cheapestAt(Math.max((1e-15 * variance) / sampleSize, Number.MIN_VALUE), guides, minStratumSample);
  for (let step = 0; step < 30; step++) {
    const middle = cheapestAt(Math.sqrt(low.price) * Math.sqrt(high.price), guides, minStratumSample);
    if (middle.bought > sampleSize * (1 + 1e-12)) low = middle;
    else high = middle;
  }
  const { price, cost } = high;
  return { price, bestBound: cost - price * sampleSize, rivals: [low.cuts, high.cuts], jump: low.bought - high.bought };
}

function cheapestAt(price: number, guides: readonly Guide[], minStratumSample: number) {
  let cheapest = { price, cuts: guides[0].cuts, cost: Infinity, bought: 0 };
  for (const { cuts, strata } of guides) {
    let cost = 0;
    let bought = 0;
    for (const { size, spread, responseRate } of strata) {
      const sample = sampleBought(size, spread, responseRate, price, minStratumSample);
      cost += pricedCost(size, spread, responseRate, price, sample);
      bought += sample;
    }
    if (cost < cheapest.cost) cheapest = { price, cuts, cost, bought };
  }
  return cheapest;
}
