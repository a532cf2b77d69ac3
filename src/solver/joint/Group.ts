import { sum } from '../../base/index.js';
import { allocateAtCosts } from '../allocation/allocateAtCosts.js';
import { allocateOptimal } from '../allocation/allocateOptimal.js';
import { type Layout, weighStrata } from '../space/Space.js';
import { type Choice, type DomainSearch, spentOn } from './DomainSearch.js';
import type { Limit } from './limits.js';

/** Some domains, and every limit that one of them is in. */
export interface Group {
  readonly domains: readonly DomainSearch[];
  readonly limits: readonly Limit[];
}

/** `whole` has all domains, each at its index. */
export function groupOf(whole: Group, indexes: readonly number[]): Group {
  const domains = indexes.map((index) => whole.domains[index]);
  if (domains.length === 1) return { domains, limits: domains[0].limits };
  const limits = new Set<Limit>();
  for (const domain of domains) for (const limit of domain.limits) limits.add(limit);
  return { domains, limits: [...limits] };
}

/** The domains, in the smallest groups that none of the limits that `ties` cuts across. */
export function splitGroup(whole: Group, ties: (limit: Limit) => boolean): Group[] {
  const [seen, followed] = [new Set<number>(), new Set<Limit>()];
  return whole.domains.flatMap(({ index }) => {
    if (seen.has(index)) return [];
    const members = new Set([index]);
    for (const member of members) {
      seen.add(member);
      for (const limit of whole.domains[member].limits) {
        if (!ties(limit) || followed.has(limit)) continue;
        followed.add(limit);
        for (const other of limit.domains) members.add(other);
      }
    }
    const indexes = [...members].sort((a, b) => a - b);
    return groupOf(whole, indexes);
  });
}

/** No design of these domains spends less. */
export function leastTotal(domains: readonly DomainSearch[]): number {
  return sum(domains.map(({ space, unitCost }) => space.leastSample * unitCost));
}

/** What a census of them spends. */
export function mostTotal(domains: readonly DomainSearch[]): number {
  return sum(domains.map(({ units, unitCost }) => units.count * unitCost));
}

/** The domains' own starts, or their leanest layouts where the budget cannot pay for those, with their least samples. */
export function startsWithin(domains: readonly DomainSearch[], budget: number): Choice[] {
  const starts = domains.map((domain) => leastOf(domain, domain.known[0]));
  return spentOn(starts) <= budget
    ? starts
    : domains.map((domain) => leastOf(domain, domain.learn(domain.space.leanest)));
}

export function leastOf(domain: DomainSearch, layout: Layout): Choice {
  return domain.choose(
    layout,
    layout.strata.map(({ least }) => least),
  );
}

/** The same layouts with what the budget buys in all, shared for the least weighted variance. No sample falls. */
export function fillUp(
  domains: readonly DomainSearch[],
  choices: readonly Choice[],
  weights: readonly (readonly number[])[],
  budget: number,
): Choice[] {
  const strata = choices.flatMap(({ layout, samples }, index) =>
    weighStrata(layout, weights[index]).map((it, stratum) => ({
      ...it,
      least: samples[stratum],
      unitCost: domains[index].unitCost,
    })),
  );
  const samples = hasOneCost(domains)
    ? allocateOptimal(strata, Math.floor(budget / domains[0].unitCost))
    : allocateAtCosts(strata, budget);
  let next = 0;
  return choices.map(({ layout }, index) =>
    domains[index].choose(layout, samples.slice(next, (next += layout.strata.length))),
  );
}

export function hasOneCost(domains: readonly DomainSearch[]): boolean {
  return domains.every(({ unitCost }) => unitCost === domains[0].unitCost);
}

/** What a design for every domain leaves in a limit. It adds in the order of the domains, as the report does. */
export function varianceIn({ study, domains }: Limit, choices: readonly Choice[]): number {
  let variance = 0;
  for (const domain of domains) variance += choices[domain].variances[study];
  return variance;
}

/** The highest V / U: every limit holds once the variance that it allows is multiplied by this. */
export function levelOf({ limits }: Group, choices: readonly Choice[]): number {
  return limits.reduce((most, limit) => Math.max(most, varianceIn(limit, choices) / limit.maxVariance), 0);
}

/** The group's part of what a design for every domain spends. */
export function spentIn({ domains }: Group, choices: readonly Choice[]): number {
  return spentOn(domains.map(({ index }) => choices[index]));
}
