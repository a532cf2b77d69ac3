import { inDomain, totalOf } from '../../base/index.js';
import type { VarianceDivisor } from '../../request/index.js';
import { allocateOptimal } from '../allocation/allocateOptimal.js';
import { allocateProportional } from '../allocation/allocateProportional.js';
import { asSizes } from '../frame/groupUnits.js';
import { SortedUnits } from '../frame/SortedUnits.js';
import { coefficientOfVariation, measureStrata, stratumVariance, totalVariance } from '../Problem.js';
import { proportionalWeights, weightedSpread } from '../search/searchProportional.js';
import type { Arrangement } from '../space/Space.js';
import { checkBound, PROVEN_GAP } from '../tolerances.js';
import type { DesignWarning, Domain, Objective, Stratum } from '../types.js';
import type { Outcome } from './Outcome.js';
import type { Plan } from './planRequest.js';
import { strataWarnings } from './strataWarnings.js';
import { stopWarnings, targetWarnings } from './warnings.js';

export interface DomainReport {
  readonly figures: Omit<Domain, 'label'>;
  /** With the certainty units. Null without a target of its own. */
  readonly sampleSizeLowerBound: number | null;
  /** Of each study variable, without the margin of `assurance`. Empty where no model has one. */
  readonly expectedVariances: readonly number[];
  readonly warnings: readonly DesignWarning[];
}

/** Allocates the sample and works out every figure afresh from the cuts: none is taken over from the search. */
export function reportDomain(plan: Plan, outcome: Outcome): DomainReport {
  const { certain, settings, label, total } = plan.request;
  const { sampleSize, sampleSizeLowerBound } = outcome;
  const arranged = plan.space.arrange(outcome.cuts);
  const { problem, cuts, places } = arranged;
  const { units } = problem;
  const isOptimal = settings.allocation === 'OPTIMAL' || settings.sampleSizes !== null;
  const measured = measureStrata(problem, cuts);
  const samples = outcome.samples ?? (isOptimal ? allocateOptimal : allocateProportional)(measured, sampleSize);
  // A threshold on the size says nothing of a score.
  const threshold = (settings.cutOnScore ? null : settings.takeAllAbove) ?? Infinity;
  const isAbove = (size: number) => size > threshold;
  const aboveCount =
    certain.count && asSizes(certain.amountsBetween(0, certain.count), settings).filter(isAbove).length;

  const strata = measured.map((stratum, index): Stratum => {
    const { sizeTotal, mean, standardDeviation } = describe(
      units,
      cuts[index],
      cuts[index + 1],
      settings.varianceDivisor,
    );
    return {
      number: index + 1,
      domain: label,
      kind: samples[index] === stratum.size ? 'TAKE_ALL' : 'TAKE_SOME',
      lowerBound: places[index].lowerBound,
      upperBound: places[index].upperBound ?? (aboveCount > 0 ? threshold : null),
      innerLowerBound: places[index].innerLowerBound,
      innerUpperBound: places[index].innerUpperBound,
      populationSize: stratum.size,
      sampleSize: samples[index],
      weight: stratum.size / samples[index],
      responseRate: stratum.responseRate,
      sizeTotal,
      mean,
      standardDeviation,
      variance: stratumVariance(stratum, samples[index]),
    };
  });
  if (certain.count > 0) {
    strata.push({
      number: strata.length + 1,
      domain: label,
      kind: 'CERTAINTY',
      lowerBound: aboveCount === certain.count ? threshold : null,
      upperBound: null,
      innerLowerBound: null,
      innerUpperBound: null,
      populationSize: certain.count,
      sampleSize: certain.count,
      weight: 1,
      responseRate: 1,
      ...describe(certain, 0, certain.count, settings.varianceDivisor),
      variance: 0,
    });
  }

  const variance = totalVariance(measured, samples);
  const minimised = isOptimal ? variance : weightedSpread(problem, cuts, proportionalWeights(problem, sampleSize));
  // A domain of certainty units alone has one design, which is therefore the best.
  const lowerBound = units.count === 0 && settings.method === 'EXACT' ? 0 : outcome.lowerBound;
  const isSettled = (sampleSizeLowerBound ?? sampleSize) === sampleSize;
  const objective = objectiveOf(minimised, lowerBound, total, isSettled);
  const warnings = [
    ...plan.warnings,
    ...targetWarnings(plan, outcome, variance),
    ...stopWarnings(plan, outcome, objective),
    ...strataWarnings(plan, arranged, measured, samples),
  ];
  return {
    figures: {
      populationSize: units.count + certain.count,
      sampleSize: sampleSize + certain.count,
      boundaries: [...arranged.boundaries],
      strata,
      variance,
      cv: coefficientOfVariation(variance, total),
      objective,
    },
    sampleSizeLowerBound: sampleSizeLowerBound === undefined ? null : sampleSizeLowerBound + certain.count,
    expectedVariances: expectedVariancesOf(arranged, samples),
    warnings: warnings.map(({ code, message, details }) => ({
      code,
      message: inDomain(label, message),
      ...(details && { details: { ...details, label } }),
    })),
  };
}

/** `isSettled` is false where a smaller sample might still meet the target. */
export function objectiveOf(variance: number, bound: number | null, total: number, isSettled: boolean): Objective {
  const cv = coefficientOfVariation(variance, total);
  if (bound === null) return { variance, cv, lowerBound: null, gap: null, proven: false };
  const lowerBound = checkBound(bound, variance);
  const gap = variance > 0 ? (variance - lowerBound) / variance : 0;
  return { variance, cv, lowerBound, gap, proven: isSettled && gap <= PROVEN_GAP };
}

function describe(units: SortedUnits, start: number, end: number, varianceDivisor: VarianceDivisor) {
  const { count, mean, rest, sse, noise } = units.studies[0].between(start, end);
  const divisor = varianceDivisor === 'N' ? count : count - 1;
  const isKnown = divisor > 0 || noise > 0;
  return {
    sizeTotal: totalOf([units.amountsBetween(start, end)]),
    mean: mean + rest,
    standardDeviation: isKnown ? Math.sqrt(sse / Math.max(1, divisor) + noise / count) : null,
  };
}

function expectedVariancesOf({ problem, cuts }: Arrangement, samples: readonly number[]): number[] {
  const { columns, group } = problem.units;
  return (columns.expected ?? []).map((study) => {
    const units = new SortedUnits({ ...columns, studies: [study] }, group);
    return totalVariance(measureStrata({ ...problem, units }, cuts), samples);
  });
}
