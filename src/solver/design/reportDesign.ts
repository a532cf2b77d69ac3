import { Moments } from '../frame/Moments.js';
import type { PreparedUnits } from '../frame/prepareUnits.js';
import { totalOf } from '../frame/totalOf.js';
import { coefficientOfVariation, spreadFactor, sum, varianceFactor } from '../Problem.js';
import type { Design, Settings } from '../types.js';
import { objectiveOf, type DomainReport } from './reportDomain.js';
import type { Request } from './Request.js';
import { runWarnings } from './warnings.js';

/** Adds the domains up. They are sampled independently, so their variances and their bounds add. */
export function reportDesign(
  prepared: PreparedUnits,
  settings: Settings,
  requests: readonly Request[],
  reports: readonly DomainReport[],
): Design {
  const parts = reports.map(({ figures }) => figures);
  const objectives = parts.map(({ objective }) => objective);
  const total = totalOf([Float64Array.from(requests, (request) => request.total)]);
  const sampleSize = sum(parts.map((part) => part.sampleSize));
  const variance = sum(parts.map((part) => part.variance));
  const bounds = objectives.flatMap(({ lowerBound }) => lowerBound ?? []);

  const whole = new Moments();
  for (const { units, certain } of requests) {
    whole.add(units.moments.between(0, units.count)).add(certain.moments.between(0, certain.count));
  }
  const spread = whole.sse * spreadFactor(whole.count, settings.varianceDivisor === 'N');
  const simpleVariance = spread * varianceFactor(whole.count, sampleSize, 1);
  const hasCertainty = requests.some(({ certain }) => certain.count > 0);

  return {
    populationSize: whole.count,
    excludedCount: prepared.excludedCount,
    sampleSize,
    boundaries: requests[0].label === null ? parts[0].boundaries : null,
    strata: parts.flatMap(({ strata }) => strata),
    domains: requests.flatMap(({ label }, index) => (label === null ? [] : { label, ...parts[index] })),
    variance,
    cv: coefficientOfVariation(variance, total),
    designEffect: simpleVariance > 0 ? variance / simpleVariance : null,
    objective: objectiveOf(
      sum(objectives.map((objective) => objective.variance)),
      bounds.length === parts.length ? sum(bounds) : null,
      total,
      objectives.every(({ proven }) => proven),
    ),
    warnings: [
      ...reports.flatMap(({ warnings }) => warnings),
      ...runWarnings(settings, prepared.studyIsSize, hasCertainty),
    ],
  };
}
