import { raise } from '../../base/index.js';
import type { Clock } from '../search/Clock.js';
import type { DomainSearch } from './DomainSearch.js';
import type { Group } from './Group.js';
import type { Limit } from './limits.js';
import type { Dual } from './multipliers.js';

/** These are for a level of 1. A multiplier never quite falls to 0, so that it can rise again, and so that it breaks ties. */
const LEAST = 1e-10;
const MOST = 1e15;
/** These are taken even when the time is up, since the first multipliers can buy nearly a census. */
const LEAST_STEPS = 4;

/** An ascent on the multipliers of some of a group's limits, in flat arrays. Those `free` limits have the first places. */
export class Tuning {
  /** The V / U that each free limit allows. */
  readonly allowed: Float64Array;
  private readonly domains: readonly DomainSearch[];
  private readonly level: number;
  private readonly start: Float64Array;
  private readonly maxVariances: Float64Array;
  /** The study variable of each target, and for each domain the place of its limit of each. */
  private readonly studies: Int32Array;
  private readonly places: Int32Array;

  constructor({ domains, limits }: Group, { multipliers, level }: Dual, free: readonly Limit[]) {
    const all = [...new Set([...free, ...limits])];
    const placeOf = new Map(all.map((limit, place) => [limit, place]));
    [this.domains, this.level] = [domains, level];
    this.allowed = new Float64Array(free.length).fill(level);
    this.start = new Float64Array(all.map(({ index }) => multipliers[index]));
    this.maxVariances = new Float64Array(all.map(({ maxVariance }) => maxVariance));
    this.studies = new Int32Array(domains[0].limits.map(({ study }) => study));
    this.places = new Int32Array(domains.length * this.studies.length);
    let next = 0;
    for (const domain of domains) for (const limit of domain.limits) this.places[next++] = placeOf.get(limit) ?? 0;
  }

  /**
   * The highest bound that these steps meet, with its multipliers. Each step multiplies one by a power of V / U. The
   * powers shrink, but grow while a multiplier keeps its direction.
   */
  run(steps: number, clock: Clock): { readonly best: Float64Array; readonly bound: number } {
    const { allowed, level, maxVariances } = this;
    const [multipliers, best, weights, variances] = [0, 0, 0, 0].map(() => this.start.slice());
    const [gains, isOver] = [new Float64Array(allowed.length).fill(1), new Uint8Array(allowed.length)];
    const [ownWeights, ownVariances] = [0, 0].map(() => new Float64Array(this.domains[0].units.studies.length));
    let highest = -Infinity;

    for (let step = 0; ; step++) {
      for (let at = 0; at < weights.length; at++) weights[at] = multipliers[at] / maxVariances[at];
      let bound = this.leastCost(weights, variances.fill(0), ownWeights, ownVariances);
      for (let at = 0; at < allowed.length; at++) bound -= multipliers[at] * allowed[at];
      if (bound > highest) {
        highest = bound;
        best.set(multipliers);
      }

      if (step + 1 === steps || (clock.isUp() && step + 1 >= LEAST_STEPS)) break;

      const power = 1.5 * raise(0.01, step / steps);
      for (let at = 0; at < allowed.length; at++) {
        const miss = Math.log(variances[at] / maxVariances[at] / allowed[at]);
        const side = miss > 0 ? 1 : 0;
        gains[at] = side === isOver[at] ? Math.min(1000, 1.3 * gains[at]) : Math.max(1, gains[at] / 2.5);
        isOver[at] = side;
        const change = Math.exp(Math.max(-2, Math.min(2, power * gains[at] * miss)));
        multipliers[at] = Math.min(MOST / level, Math.max(LEAST / level, multipliers[at] * change));
      }
    }
    return { best, bound: highest };
  }

  /** Over the known layouts, at each limit's weight. It adds up each limit's variance. The last two are for one domain's. */
  private leastCost(weights: Float64Array, variances: Float64Array, own: Float64Array, left: Float64Array): number {
    const { domains, studies, places } = this;
    let cost = 0;
    for (let index = 0, first = 0; index < domains.length; index++, first += studies.length) {
      const { costs, unitCost } = domains[index];
      for (let study = 0; study < own.length; study++) own[study] = left[study] = 0;
      for (let target = 0; target < studies.length; target++) own[studies[target]] += weights[places[first + target]];
      cost += costs.costOf(costs.cheapest(unitCost, own), unitCost, own, left);
      for (let target = 0; target < studies.length; target++)
        variances[places[first + target]] += left[studies[target]];
    }
    return cost;
  }
}
