import { InputError, sum } from '../../base/index.js';
import { shortDetails, whyShort } from '../design/warnings.js';
import { coefficientOfVariation } from '../Problem.js';
import { Bounds } from '../search/Bounds.js';
import type { Clock } from '../search/Clock.js';
import type { DomainSearch } from './DomainSearch.js';
import type { Group } from './Group.js';
import { type Limit, nameOf, placeOf } from './limits.js';
import { searchDomains } from './searchDomains.js';

const WORK_PER_SEARCH = 2e6;

/** Refuses a limit that non-response puts out of the reach of any census. The best censuses become known layouts. */
export function checkReach({ domains, limits }: Group, clock: Clock): void {
  if (domains.every(isExactAsCensus)) return;
  const bounds = new Map<string, number>();
  const leastVariance = (domain: DomainSearch, study: number) => {
    const key = `${domain.index} ${study}`;
    const bound = bounds.get(key) ?? searchCensus(domain, study, clock);
    bounds.set(key, bound);
    return bound;
  };
  for (const limit of limits) {
    const { study, maxVariance } = limit;
    if (sum(limit.domains.map((index) => censusVariance(domains[index], study))) <= maxVariance) continue;
    const variance = sum(limit.domains.map((index) => leastVariance(domains[index], study)));
    if (variance > maxVariance) throw unmetError(domains[0], limit, variance);
  }
}

export function unmetError({ space }: DomainSearch, limit: Limit, variance: number, cause = ''): InputError {
  const cv = coefficientOfVariation(variance, limit.total);
  const message = `${cause}${nameOf(limit)}: ${whyShort(space.problem.correction > 0)} even a census leaves a CV of ${Number(cv?.toPrecision(4))}, so its limit of ${limit.cv} is not met.`;
  return new InputError('INFEASIBLE', 'targets', message, {
    ...placeOf(limit),
    ...shortDetails(space.problem.correction > 0, cv, limit.cv),
  });
}

export function isExactAsCensus({ space: { problem } }: Pick<DomainSearch, 'space'>): boolean {
  return problem.correction === 1 && problem.responseRates.every((rate) => rate === 1);
}

function censusVariance(domain: DomainSearch, study: number): number {
  const [layout] = domain.known;
  const samples = layout.strata.map(({ size }) => size);
  return domain.choose(layout, samples).variances[study];
}

function searchCensus(domain: DomainSearch, study: number, clock: Clock): number {
  if (domain.space.isFixed) return censusVariance(domain, study);
  const { studies, count: sampleSize } = domain.units;
  const weights = studies.map((_, index) => (index === study ? 1 : 0));
  const [{ lines }] = searchDomains(
    [domain],
    [{ find: 'BEST', price: 0, weights, sampleSize }],
    WORK_PER_SEARCH,
    clock,
  );
  return new Bounds(lines).at(sampleSize);
}
