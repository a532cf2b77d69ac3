import { counted, listed, raise, sum } from '../../base/index.js';
import { allocateProportional } from '../allocation/allocateProportional.js';
import { firstThatHolds } from '../allocation/smallestSample.js';
import type { Study } from '../frame/SortedUnits.js';
import type { MeasuredStratum } from '../Problem.js';
import type { Arrangement } from '../space/Space.js';
import type { DesignWarning, WarningCode } from '../types.js';
import type { Plan } from './planRequest.js';

/** A stratum is tiny with at most this many units, where the average stratum has five times as many. */
const TINY = 4;
/** Among fewer units than this, one often makes most of the variance by chance. */
const LEAST_TO_DOMINATE = 8;

/** What would make a methodologist think twice about one domain's strata. */
export function strataWarnings(
  plan: Plan,
  { problem, cuts, places }: Arrangement,
  strata: readonly MeasuredStratum[],
  samples: readonly number[],
): DesignWarning[] {
  const { settings } = plan.request;
  const { units, minStratumSample } = problem;
  const warnings: DesignWarning[] = [];
  const indexes = [...strata.keys()];
  const where = (test: (index: number) => boolean) => indexes.filter(test);
  const warn = (code: WarningCode, test: (index: number) => boolean, say: (indices: number[]) => string) => {
    const indices = where(test);
    if (indices.length > 0) warnings.push({ code, message: say(indices) });
  };

  if (settings.allocation === 'PROPORTIONAL' && !settings.sampleSizes) {
    const unlimited = allocateProportional(
      strata.map(({ size }, index) => ({ size, least: problem.keptSamples.at(index) ?? 0 })),
      sum(samples),
    );
    warn(
      'LIFTED_TO_MINIMUM',
      (index) => samples[index] > unlimited[index],
      (lifted) =>
        `The proportional share of ${named(lifted)} fell below the minimum sample and was lifted to it. OPTIMAL allocation samples small strata as their spread deserves.`,
    );
  }
  warn(
    'SAMPLE_OF_ONE',
    (index) => samples[index] === 1 && strata[index].size > 1,
    (lone) =>
      `The sample of ${named(lone)} is one unit, from which no variance can be estimated. Set minStratumSample to 2.`,
  );

  const isAtRisk = (index: number) =>
    strata[index].responseRate < 1 &&
    strata[index].size > 1 &&
    samples[index] < leastForTwo(strata[index].responseRate);
  const risky = where(isAtRisk);
  if (risky.length > 0) {
    const least = Math.max(...risky.map((index) => leastForTwo(strata[index].responseRate)));
    const message = `At its response rate, ${named(risky)} may well end with under two respondents, and so without a variance of its own. Set minStratumSample to ${least}, and minStratumSize likewise.`;
    warnings.push({ code: 'FEW_RESPONDENTS', message, details: { field: 'minStratumSample', least } });
  }
  const isPlain = !settings.absoluteSize && !settings.cutOnScore && !plan.request.grid;
  const mixes = (index: number) =>
    isPlain && units.sizes[cuts[index]] < 0 && units.amountsBetween(cuts[index + 1] - 1, cuts[index + 1])[0] > 0;
  warn(
    'MIXED_SIGNS',
    mixes,
    (mixed) =>
      `The sizes in ${named(mixed)} are both below 0 and above. If large credits are to count as large items, set absoluteSize.`,
  );
  const threshold = settings.absoluteSize ? Infinity : (settings.takeAllAbove ?? Infinity);
  const creditCount =
    threshold >= 0 && threshold < Infinity
      ? units.amountsBetween(0, units.count).filter((size) => size < -threshold).length
      : 0;
  if (creditCount > 0) {
    const message = `takeAllAbove passes over ${counted(creditCount, 'unit')} below −${threshold}. To take large credits too, set absoluteSize.`;
    warnings.push({ code: 'MIXED_SIGNS', message });
  }

  const isTiny = (size: number) => size < minStratumSample || (size <= TINY && 5 * size * strata.length <= units.count);
  const isListed = units.studies.some(({ isSize, variances }) => !isSize && !variances);
  warn(
    'TINY_STRATUM',
    (index) =>
      !plan.space.isFixed &&
      (places[index].upperBound ?? places[index].innerUpperBound) !== null &&
      isTiny(strata[index].size),
    (tiny) =>
      `Below the top, ${listed(tiny.map((index) => `stratum ${index + 1} has only ${counted(strata[index].size, 'unit')}`))}. ` +
      'Such a stratum dodges the minimum sample or fits chance values. Raise minStratumSize, with takeAllTop to let the top stratum stay small, or set allowFewerStrata.' +
      (isListed ? " Last year's outliers will not repeat: plan with a model fitted to the study column." : ''),
  );
  warn(
    'DOMINANT_UNIT',
    (index) =>
      samples[index] < strata[index].size &&
      units.studies.some((study) => isDominated(study, cuts[index], cuts[index + 1])),
    (dominated) =>
      `One unit makes most of the variance of ${named(dominated)}, and may not be drawn. Take it for certain with mustTake, or leave it out with scope.`,
  );
  return warnings;
}

/** The least sample that gives two respondents 19 times in 20. */
function leastForTwo(rate: number): number {
  const risk = (sample: number) => (1 + (sample - 1) * rate) * raise(1 - rate, sample - 1);
  return firstThatHolds(2, Math.ceil(10 / rate), (sample) => risk(sample) <= 0.05) ?? 2;
}

function isDominated(study: Study, start: number, end: number): boolean {
  const { base, values, variances } = study;
  if (end - start < LEAST_TO_DOMINATE) return false;
  const { mean, rest, sse, noise } = study.between(start, end);
  const half = (sse + noise) / 2;
  // Of rising values, only the first and the last can.
  const step = study.isRising && !variances ? end - start - 1 : 1;
  for (let unit = base + start; unit < base + end; unit += step) {
    const deviation = values[unit] - mean - rest;
    if (deviation * deviation + (variances ? variances[unit] : 0) > half) return true;
  }
  return false;
}

function named(indices: readonly number[]): string {
  return `${indices.length === 1 ? 'stratum' : 'each of strata'} ${listed(indices.map((index) => index + 1))}`;
}
