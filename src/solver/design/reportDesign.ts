import { sum, totalOf } from '../../base/index.js';
import type { Settings } from '../../request/index.js';
import { Moments } from '../frame/Moments.js';
import type { PreparedUnits } from '../frame/prepareUnits.js';
import { coefficientOfVariation, correctionOf, spreadOf, varianceFactor } from '../Problem.js';
import type { Design } from '../types.js';
import { marginOf, type Plan } from './planRequest.js';
import { type DomainReport, objectiveOf } from './reportDomain.js';
import { perDomainWarnings, runWarnings } from './warnings.js';

/** Adds the domains up. They are sampled independently, so their variances and their bounds add. */
export function reportDesign(
  prepared: PreparedUnits,
  settings: Settings,
  plans: readonly Plan[],
  reports: readonly DomainReport[],
): Design {
  const requests = plans.map(({ request }) => request);
  const parts = reports.map(({ figures }) => figures);
  const objectives = parts.map(({ objective }) => objective);
  const total = totalOf([Float64Array.from(requests, (request) => request.total)]);
  const sampleSize = sum(parts.map((part) => part.sampleSize));
  const variance = sum(parts.map((part) => part.variance));
  const bounds = objectives.flatMap(({ lowerBound }) => lowerBound ?? []);

  const whole = new Moments();
  for (const { units, certain } of requests) {
    whole.add(units.studies[0].between(0, units.count));
    if (certain.count > 0) whole.add(certain.studies[0].between(0, certain.count));
  }
  const simpleVariance = spreadOf(whole, settings) * varianceFactor(whole.count, sampleSize, 1, correctionOf(settings));
  const hasTarget = reports.some(({ sampleSizeLowerBound }) => sampleSizeLowerBound !== null);

  return {
    populationSize: whole.count,
    excludedCount: prepared.excludedCount,
    excludedSizeTotal: prepared.excludedSizeTotal,
    sampleSize,
    cost: sum(parts.map((part, index) => part.sampleSize * requests[index].unitCost)),
    boundaries: requests[0].label === null ? parts[0].boundaries : null,
    strata: parts.flatMap(({ strata }) => strata),
    domains: requests.flatMap(({ label }, index) => (label === null ? [] : { label, ...parts[index] })),
    variance,
    cv: coefficientOfVariation(variance, total),
    expectedCv: prepared.expected && coefficientOfVariation(sum(reports.map((it) => it.expectedVariances[0])), total),
    margin: marginOf(variance, settings),
    designEffect: simpleVariance > 0 ? variance / simpleVariance : null,
    objective: objectiveOf(
      sum(objectives.map((objective) => objective.variance)),
      bounds.length === parts.length ? sum(bounds) : null,
      total,
      objectives.every(({ proven }) => proven),
    ),
    model: prepared.models[0],
    fits: [...prepared.fits],
    sampleSizeLowerBound: hasTarget ? sum(reports.map((it) => it.sampleSizeLowerBound ?? it.figures.sampleSize)) : null,
    costLowerBound: null,
    targets: [],
    shortfall: null,
    unrounded: null,
    unassured: null,
    optimum: null,
    outOfScope: prepared.outOfScope,
    warnings: [
      ...perDomainWarnings(settings, requests.length, sampleSize),
      ...prepared.warnings,
      ...reports.flatMap(({ warnings }) => warnings),
      ...runWarnings(requests),
    ],
  };
}
