import { formatCount, InputError, listed, sum } from '../../base/index.js';
import type { Settings } from '../../request/index.js';
import { withFewestStrata } from '../design/carryOut.js';
import type { Outcome } from '../design/Outcome.js';
import { planAll } from '../design/planRequest.js';
import { reportDesign } from '../design/reportDesign.js';
import { objectiveOf, reportDomain } from '../design/reportDomain.js';
import { lowerVariance, stopWarning } from '../design/warnings.js';
import type { PreparedUnits } from '../frame/prepareUnits.js';
import { type Boxes, boxesOf } from '../nested/arrangeBoxes.js';
import type { Clock } from '../search/Clock.js';
import type { Design, Stratum } from '../types.js';
import { checkReach, isExactAsCensus } from './checkReach.js';
import { type Choice, DomainSearch, spentOn } from './DomainSearch.js';
import { type Group, levelOf, mostTotal, startsWithin } from './Group.js';
import { limitsOf } from './limits.js';
import { meetTargets } from './meetTargets.js';
import { withFewerStrata, withShortfall, withTargets } from './reportTargets.js';
import { shareSample } from './shareSample.js';
import { spendBudget } from './spendBudget.js';

/**
 * The design under `totalSampleSize`, `budget` or `targets`, which tie the domains together. It is no worse than `coarse`,
 * each domain's nested strata with one digit.
 */
export function solveJointly(
  prepared: PreparedUnits,
  settings: Settings,
  clock: Clock,
  coarse: readonly Stratum[][] | null,
): Design {
  const { plans, whole, budget, costStep } = planJointly(prepared, settings, clock, coarse?.map(boxesOf));
  const reportAll = (outcomes: readonly Outcome[]) =>
    plans.map((plan, index) => {
      clock.watch(index);
      return reportDomain(plan, outcomes[index]);
    });

  if (whole.limits.length > 0) {
    const searched = budget === null ? meetTargets(whole, clock) : spendBudget(whole, budget, clock);
    const solution = withFewerStrata(
      whole,
      { ...searched, choices: noWorse(whole, searched.choices, coarse, budget) },
      clock,
    );
    const reports = reportAll(
      solution.choices.map(({ layout: { cuts }, samples, sampleSize }) => ({
        cuts,
        samples,
        sampleSize,
        lowerBound: null,
        stop: null,
      })),
    );
    const found = { ...solution, whole, prepared, settings, reports, costStep, clock };
    const design = reportDesign(prepared, settings, plans, reports);
    return budget === null ? withTargets(design, found) : withShortfall(design, found);
  }

  const { domains } = whole;
  const sharing = shareSample({ domains, weights: domains.map(() => [1]), budget: budget ?? 0 }, clock);
  let { stop } = sharing;
  const reports = reportAll(
    sharing.choices.map(({ layout: { cuts }, sampleSize, variances: [value] }, index): Outcome => {
      const { space } = domains[index];
      if (space.isFixed) return { cuts, sampleSize, lowerBound: null, stop: null };
      const lowerBound = sharing.bounds[index].at(sampleSize);
      const fewest = withFewestStrata(space, { cuts, sampleSize, value, lowerBound, stop }, clock);
      stop ??= fewest.stop;
      return { ...fewest, stop: null };
    }),
  );
  const design = reportDesign(prepared, settings, plans, reports);
  const { variance, cv, lowerBound, proven } = design.objective;
  const objective = { ...objectiveOf(variance, lowerBound === null ? null : sharing.lowerBound, 1, proven), cv };
  if (stop && !objective.proven) design.warnings.unshift(stopWarning(stop, settings, [lowerVariance(objective.gap)]));
  return { ...design, objective };
}

function noWorse(
  whole: Group,
  choices: readonly Choice[],
  coarse: readonly Stratum[][] | null,
  budget: number | null,
): readonly Choice[] {
  if (!coarse?.every(({ length }, index) => length === whole.domains[index].known[0].strata.length)) return choices;
  const other = whole.domains.map((domain, index) =>
    domain.choose(
      domain.known[0],
      coarse[index].map(({ sampleSize }) => sampleSize),
    ),
  );
  const scoreOf = (own: readonly Choice[]) =>
    budget !== null ? levelOf(whole, own) : levelOf(whole, own) <= 1 ? spentOn(own) : Infinity;
  return scoreOf(other) < scoreOf(choices) ? other : choices;
}

/** Throws what `planJointly` would. Most often no layout need be measured for that. */
export function checkJointly(prepared: PreparedUnits, settings: Settings, clock: Clock): void {
  if ((settings.totalSampleSize ?? settings.budget) === null) {
    limitsOf(prepared, settings.targets);
    if (planAll(prepared, settings, clock).every(isExactAsCensus)) return;
  }
  planJointly(prepared, settings, clock);
}

/**
 * Throws what can be refused before the search. Its `budget` is what the strata may spend, without the certainty units.
 * That and the domains' costs are in steps of `costStep`, their greatest common divisor, which sharpens every bound.
 */
export function planJointly(prepared: PreparedUnits, settings: Settings, clock: Clock, starts?: readonly Boxes[]) {
  const { plans, whole, costs, costStep } = clock.planning(() => planDomains(prepared, settings, clock, starts));
  const { domains } = whole;
  const given = settings.totalSampleSize ?? settings.budget;
  if (given === null) {
    checkReach(whole, clock);
    return { plans, whole, budget: null, costStep };
  }

  const certainCost = sum(plans.map(({ request }, index) => request.certain.count * costs[index]));
  const budget = Math.floor((given - certainCost) / costStep);
  const [least, most] = [spentOn(startsWithin(domains, budget)), mostTotal(domains)].map(
    (it) => certainCost + costStep * it,
  );
  const field = settings.budget === null ? 'totalSampleSize' : 'budget';
  if (least <= given && (given <= most || field === 'budget'))
    return { plans, whole, budget: Math.min(budget, mostTotal(domains)), costStep };
  const needs = [
    ...(certainCost > 0 ? ['the certainty units'] : []),
    settings.keptStrata.length > 0
      ? 'the sample that is kept'
      : `a minStratumSample of ${settings.minStratumSample} in every stratum`,
    ...(settings.maxWeight === null ? [] : [`a maxWeight of ${settings.maxWeight}`]),
  ];
  const hint =
    settings.allowFewerStrata || settings.method !== 'EXACT' ? '' : ' With allowFewerStrata it may need less.';
  const message =
    given > most
      ? `totalSampleSize is ${formatCount(given)}, but can be at most ${formatCount(most)}, the number of units.`
      : `${field} must be at least ${formatCount(least)} for ${listed(needs)}, not ${formatCount(given)}.${hint}`;
  throw new InputError('INFEASIBLE', field, message, { ...(given > most ? { most } : { least }), given });
}

function planDomains(prepared: PreparedUnits, settings: Settings, clock: Clock, starts?: readonly Boxes[]) {
  const limits = limitsOf(prepared, settings.targets);
  const plans = planAll(prepared, settings, clock, starts);
  const costs = plans.map(({ request }) => (settings.totalSampleSize === null ? request.unitCost : 1));
  const costStep = costs.reduce(commonDivisor);
  const domains = plans.map(({ space }, index) => {
    clock.watch(index);
    return new DomainSearch(index, space, costs[index] / costStep);
  });
  for (const limit of limits) for (const index of limit.domains) domains[index].limits.push(limit);
  return { plans, whole: { domains, limits }, costs, costStep };
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
