import { raise, sum } from '../../base/index.js';
import { type Clock, haltOf } from '../search/Clock.js';
import { coordinateLimits, type Round } from './coordinate.js';
import { decideSample } from './decideSample.js';
import { type Choice, spentOn } from './DomainSearch.js';
import { Draft } from './Draft.js';
import { type Group, groupOf, leastTotal, mostTotal, spentIn, splitGroup, startsWithin } from './Group.js';
import { LocalSearch } from './LocalSearch.js';
import { binds, type Dual, ratesOf, worthOf } from './multipliers.js';
import { narrowByLayouts } from './narrowByLayouts.js';
import { shareSample } from './shareSample.js';
import { tune } from './tune.js';

/** Every stage ends by counted work, so that a request gives the same design on any machine. */
const WORK = { eachDomain: 500_000, groups: 1e7, layouts: 2e7, tightening: 1.5e7, deciding: 1e7 };
/** A gap is narrowed unit by unit, which is in vain for one wider than this. */
const NARROW_GAP = 10;
const FEW_DOMAINS = 15;

/** A design for every domain, the multipliers near it, and a bound on what was minimised. */
export interface Solution {
  readonly choices: readonly Choice[];
  readonly dual: Dual;
  readonly lowerBound: number;
}

/** Settles one budget for a group: a design for its domains to go on from, or null where none meets the limits. */
type Decider = (group: Group, dual: Dual, budget: number, clock: Clock) => readonly Choice[] | null;

/**
 * A design that spends little and meets every limit, unless none was found, and a bound on what any spends that does.
 * A bound above what a census spends proves that none does.
 */
export function meetTargets(whole: Group, clock: Clock): Solution {
  const [rounds, dual] = coordinateLimits(whole, 1, (last) => tune(whole, last, clock), clock);
  const { groups, bounds } = rounds
    .map((round) => boundsOf(whole, round))
    .reduce((best, next) => (sum(next.bounds) >= sum(best.bounds) ? next : best));
  const draft = draftDesign(whole, dual, sum(bounds), clock);

  /** Raises a group's bound until `decide` finds a design, or it reaches `end`. */
  const close = (group: Group, bound: number, end: number, decide: Decider) => {
    haltOf(() => {
      let found = null;
      while (bound < end && !(found = decide(group, dual, bound, clock))) bound++;
      if (found) new LocalSearch(draft, group, clock).meetFrom(found);
    });
    return bound;
  };
  const narrow = (within: readonly Group[], own: number[], work: number, decide: Decider) =>
    clock.stage(work, () => {
      within.forEach((group, index) => {
        const end = spentIn(group, draft.choices);
        if (end - own[index] <= NARROW_GAP && clock.workLeft > 0) own[index] = close(group, own[index], end, decide);
      });
    });

  const total = [sum(bounds)];
  if (draft.meets(whole.limits)) {
    clock.stage(WORK.layouts, () =>
      groups.forEach((group, index) => (bounds[index] = narrowByLayouts(group, draft, bounds[index], clock))),
    );
    narrow(groups, bounds, WORK.tightening, decideByWeights);
    narrow(groups, bounds, WORK.deciding, decideSample);
    // With whole samples, a limit that does not bind can still tie groups together.
    total[0] = sum(bounds);
    if (groups.length > 1) narrow([whole], total, WORK.deciding, decideSample);
  } else {
    clock.stage(WORK.deciding, () => (total[0] = close(whole, total[0], mostTotal(whole.domains) + 1, decideSample)));
  }
  return { choices: draft.choices, dual, lowerBound: total[0] };
}

/**
 * With the budget fixed, the least Σ multiplier · V / U is found exactly. Above Σ multipliers, it rules the budget
 * out. Otherwise its design may be near one that meets every limit.
 */
function decideByWeights(group: Group, dual: Dual, budget: number, clock: Clock): readonly Choice[] | null {
  if (spentOn(startsWithin(group.domains, budget)) > budget) clock.halt('WORK_LIMIT');
  const weights = group.domains.map((domain) => ratesOf(domain, dual).weights);
  const { choices, lowerBound } = shareSample({ domains: group.domains, weights, budget }, clock);
  return lowerBound > worthOf(group, dual) ? null : choices;
}

/** Samples are whole, so the bound of each group of domains that shares no binding limit with the others is rounded up. */
function boundsOf(whole: Group, round: Round<Dual>) {
  const isUnsearched = round.stop === 'TIME_LIMIT' && round.floors.every((floor) => floor === 0);
  const groups = isUnsearched ? [whole] : splitGroup(whole, (limit) => binds(limit, round));
  const bounds = groups.map((group) => {
    const bound = sum(group.domains.map(({ index }) => round.floors[index])) - worthOf(group, round);
    return Math.max(leastTotal(group.domains), Math.ceil(bound));
  });
  return { groups, bounds };
}

/** The cheapest known design, made to meet the limits and then to do with as few units as it can, down to `enough`. */
export function draftDesign(whole: Group, dual: Dual, enough: number, clock: Clock): Draft {
  const cheapest = whole.domains.map((domain) => domain.cheapestAt(ratesOf(domain, dual)));
  const draft = new Draft(whole, dual, cheapest);
  draft.repair(clock);
  // Only non-response can leave a census short, and then other boundaries may help.
  if (!draft.meets(whole.limits))
    clock.stage(WORK.groups, () => new LocalSearch(draft, whole, clock).meetFrom(draft.choices));
  if (!draft.meets(whole.limits) || clock.isUp()) return draft;

  let spare = spentOn(draft.choices) - enough;
  const shrink = (domains: readonly number[]) => {
    const group = groupOf(whole, domains);
    for (let before = spentIn(group, draft.choices); spare > 0 && new LocalSearch(draft, group, clock).dropUnit();) {
      spare -= before - (before = spentIn(group, draft.choices));
    }
  };
  // Among many domains, rounding errors cancel, and little is left to gain.
  const effort = raise(Math.min(1, FEW_DOMAINS / whole.domains.length), 1.5);
  for (const domain of whole.domains) clock.stage(effort * WORK.eachDomain, () => shrink([domain.index]));
  const shared = new Map(
    whole.limits.flatMap(({ domains }) => (domains.length > 1 ? [[domains.join(), domains]] : [])),
  );
  clock.stage(effort * WORK.groups, () => [...shared.values()].sort((a, b) => a.length - b.length).forEach(shrink));
  return draft;
}
