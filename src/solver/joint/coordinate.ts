import { sum } from '../../base/index.js';
import type { Clock, Stop } from '../search/Clock.js';
import type { Rates } from '../space/Space.js';
import { costOf, type DomainSearch } from './DomainSearch.js';
import type { Group } from './Group.js';
import { type Dual, firstDual, ratesOf, worthOf } from './multipliers.js';
import { searchDomains, stopOf, type Task, type Terms } from './searchDomains.js';

const MAX_ROUNDS = 12;
const MAX_POLISHES = 6;
const LEAST_GAIN = 1e-3;
/** For one round over all domains under several limits. */
const ROUND_WORK = 2e7;

/** What to search the domains at. */
export interface Proposal {
  readonly rates: readonly Terms[];
  /** How near to its least cost each search must come, and what all of them may spend. */
  readonly tolerance: number;
  readonly work: number;
}

export type Round<Proposed> = Proposed & {
  /** For each domain, a bound on its cost at those rates. */
  readonly floors: readonly number[];
  readonly stop: Stop | null;
};

/**
 * Column generation. `propose` finds the rates that suit the known layouts, which is quick, and every domain is then
 * searched at those rates, which gives a bound and perhaps new layouts. It ends when `propose` sees no more to gain.
 */
export function coordinate<Proposed extends Proposal>(
  domains: readonly DomainSearch[],
  propose: (rounds: readonly Round<Proposed>[], last: Proposed | null) => Proposed | null,
  clock: Clock,
): Round<Proposed>[] {
  const rounds: Round<Proposed>[] = [];
  const costAt = (rates: readonly Rates[]) =>
    sum(domains.map((domain, index) => costOf(domain.cheapestAt(rates[index]), rates[index])));
  let proposal = propose(rounds, null);
  // Rates that are far off are not worth a proof, so the first rounds only improve the known layouts.
  for (let count = 0; proposal && count < MAX_POLISHES && !clock.isUp(); count++) {
    const { rates, work } = proposal;
    const before = costAt(rates);
    searchDomains(
      domains,
      rates.map((own) => ({ find: 'CHEAPER', ...own })),
      work,
      clock,
    );
    const gain = 1 - costAt(rates) / before;
    proposal = propose(rounds, proposal);
    if (!(gain > LEAST_GAIN)) break;
  }
  while (proposal) {
    const { rates, tolerance, work } = proposal;
    const tasks = rates.map((own): Task => ({ find: 'CHEAPEST', tolerance, ...own }));
    const found = searchDomains(domains, tasks, work, clock);
    const floors = found.map(({ lines }) => lines[lines.length - 1].length);
    rounds.push({ ...proposal, floors, stop: stopOf(found) });
    proposal = rounds.length < MAX_ROUNDS && clock.workLeft > 0 && !clock.isUp() ? propose(rounds, proposal) : null;
  }
  return rounds;
}

/**
 * Column generation for the limits' multipliers. `improve` tunes them on the known layouts. Also gives the last that it
 * made.
 */
export function coordinateLimits(
  whole: Group,
  level: number,
  improve: (dual: Dual) => Dual,
  clock: Clock,
): [Round<Proposal & Dual>[], Dual] {
  const { domains } = whole;
  // In units. Many domains can share one rounding of their sum.
  const tolerance = Math.min(0.03, 0.002 * Math.sqrt(domains.length));
  let dual = firstDual(whole, level);
  const propose = (rounds: readonly Round<Dual>[]) => {
    dual = improve(dual);
    const rates = domains.map((domain) => ratesOf(domain, dual));
    const last = rounds.at(-1);
    const boundOf = (costs: readonly number[], own: Dual) => sum(costs) - dual.level * worthOf(whole, own);
    const hoped = () =>
      boundOf(
        domains.map((domain, index) => costOf(domain.cheapestAt(rates[index]), rates[index])),
        dual,
      );
    if (last && hoped() - boundOf(last.floors, last) <= 2 * tolerance * domains.length) return null;
    return { ...dual, rates, tolerance, work: ROUND_WORK };
  };
  return [coordinate<Proposal & Dual>(domains, propose, clock), dual];
}
