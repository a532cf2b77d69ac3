import { sum } from '../../base/index.js';
import { allocateOptimal } from '../allocation/allocateOptimal.js';
import { sampleBought } from '../allocation/buySample.js';
import type { SortedUnits } from '../frame/SortedUnits.js';
import { type Cuts, isSame, leastSampleSize, varianceFactor } from '../Problem.js';
import { type Layout, type Rates, type Space, weigh, weighStrata, zeros } from '../space/Space.js';
import { CostTable } from './CostTable.js';
import type { Limit } from './limits.js';

/** One domain's design, and the variance that it leaves in each study variable. */
export interface Choice {
  readonly layout: Layout;
  readonly samples: readonly number[];
  readonly sampleSize: number;
  /** The sample times the domain's cost of a unit. */
  readonly spent: number;
  readonly variances: readonly number[];
}

/** A domain that is planned together with others, with the layouts that have been found for it. */
export class DomainSearch {
  /** One for each target. */
  readonly limits: Limit[] = [];
  /** The columns of column generation. It only grows, and begins with the space's start. */
  readonly known: Layout[] = [];
  readonly costs = new CostTable();

  constructor(
    readonly index: number,
    readonly space: Space,
    /** A whole number: 1 where units are counted. */
    readonly unitCost: number,
    start = space.start,
  ) {
    this.learn(start);
  }

  get units(): SortedUnits {
    return this.space.problem.units;
  }

  learn(cuts: Cuts): Layout {
    const known = this.known.find((layout) => isSame(layout.cuts, cuts));
    if (known) return known;
    const layout = this.space.layoutOf(cuts);
    this.known.push(layout);
    this.costs.add(layout);
    return layout;
  }

  /** The known design that costs least. */
  cheapestAt(rates: Rates): Choice {
    const { known, costs } = this;
    const layout = known[known.length > 1 ? costs.cheapest(rates.price, new Float64Array(rates.weights)) : 0];
    return this.choose(
      layout,
      layout.strata.map((stratum) => sampleBought(stratum, weigh(stratum.spreads, rates.weights), rates.price)),
    );
  }

  /** Each known layout that this sample can pay for, with its best allocation for these weights. */
  allocateKnown(weights: readonly number[], sampleSize: number): Choice[] {
    return this.known
      .filter(({ strata }) => leastSampleSize(strata) <= sampleSize)
      .map((layout) => this.choose(layout, allocateOptimal(weighStrata(layout, weights), sampleSize)));
  }

  /** Of those, the one with the least weighted variance. */
  bestAt(weights: readonly number[], sampleSize: number): Choice | null {
    const isLower = (one: Choice, other: Choice) => weigh(one.variances, weights) < weigh(other.variances, weights);
    const choices = this.allocateKnown(weights, sampleSize);
    return choices.length > 0 ? choices.reduce((best, next) => (isLower(next, best) ? next : best)) : null;
  }

  choose(layout: Layout, samples: readonly number[]): Choice {
    const variances = zeros(this.units.studies.length);
    for (let index = 0; index < samples.length; index++) {
      const { size, responseRate, correction, spreads } = layout.strata[index];
      const factor = varianceFactor(size, samples[index], responseRate, correction);
      for (let study = 0; study < spreads.length; study++) variances[study] += spreads[study] * factor;
    }
    const sampleSize = sum(samples);
    return { layout, samples, sampleSize, spent: sampleSize * this.unitCost, variances };
  }
}

export function costOf({ sampleSize, variances }: Choice, { price, weights }: Rates): number {
  return price * sampleSize + weigh(variances, weights);
}

export function spentOn(choices: readonly Choice[]): number {
  return sum(choices.map(({ spent }) => spent));
}
