import type { Clock } from '../search/Clock.js';
import type { Choice, DomainSearch } from './DomainSearch.js';
import { type Group, varianceIn } from './Group.js';
import type { Limit } from './limits.js';
import { withSample } from './moves.js';
import type { Dual } from './multipliers.js';

/** A design for every domain that is being worked on, with the variance that it leaves in each limit. */
export class Draft {
  readonly choices: Choice[];
  /** Kept up by differences, so `meets` adds them up afresh. */
  readonly variances: Float64Array;

  constructor(
    readonly whole: Group,
    readonly dual: Dual,
    choices: readonly Choice[],
  ) {
    this.choices = [...choices];
    this.variances = new Float64Array(whole.limits.map((limit) => varianceIn(limit, choices)));
  }

  set(domain: DomainSearch, choice: Choice): void {
    const before = this.choices[domain.index];
    this.choices[domain.index] = choice;
    for (const { index, study, domains } of domain.limits) {
      const others = domains.length === 1 ? 0 : this.variances[index] - before.variances[study];
      this.variances[index] = others + choice.variances[study];
    }
  }

  isOver({ index, maxVariance }: Limit): boolean {
    return this.variances[index] > this.dual.level * maxVariance;
  }

  meets(limits: readonly Limit[]): boolean {
    if (limits.some((limit) => this.isOver(limit))) return false;
    for (const limit of limits) this.variances[limit.index] = varianceIn(limit, this.choices);
    return !limits.some((limit) => this.isOver(limit));
  }

  /** Takes the choice if the domain's limits hold with it. */
  setIfMet(domain: DomainSearch, choice: Choice): boolean {
    const before = this.choices[domain.index];
    this.set(domain, choice);
    if (this.meets(domain.limits)) return true;
    this.set(domain, before);
    return false;
  }

  /** Adds units until every limit holds or has a census, the narrowest limits first. */
  repair(clock: Clock): void {
    for (const limit of this.whole.limits.toSorted((a, b) => a.domains.length - b.domains.length)) {
      clock.watch(limit.index);
      for (let count = 1; !this.meets([limit]) && this.addBestUnits(limit, count); count++);
    }
  }

  /** Adds a unit to each of the strata where it gains most, up to the square of `pace`. False where none gains. */
  private addBestUnits(limit: Limit, pace: number): boolean {
    const gains = [];
    for (const index of limit.domains) {
      const [{ layout, samples }, domain] = [this.choices[index], this.whole.domains[index]];
      for (let stratum = 0; stratum < samples.length; stratum++) {
        const { size, responseRate, spreads } = layout.strata[stratum];
        const sample = samples[stratum];
        const gain =
          sample < size ? (size * spreads[limit.study]) / (responseRate * sample * (sample + 1) * domain.unitCost) : 0;
        if (gain > 0) gains.push({ domain, stratum, gain });
      }
    }
    const most = Math.min(pace * pace, Math.ceil(gains.length / 8));
    for (const { domain, stratum } of gains.sort((a, b) => b.gain - a.gain).slice(0, most)) {
      this.set(domain, withSample(domain, this.choices[domain.index], stratum, 1));
      if (!this.isOver(limit)) break;
    }
    return gains.length > 0;
  }
}
