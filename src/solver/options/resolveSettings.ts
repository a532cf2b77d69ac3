import { InputError } from '../InputError.js';
import { counted, formatCount, inDomain, quote } from '../text.js';
import type { DomainOverride, Method, Options, Settings } from '../types.js';
import { checkKinds } from './checkKinds.js';

const MAX_STRATA = 50;
const MAX_BINS = 100_000;
const BINS_PER_STRATUM = 15;

/** Checks all that can be checked without the data, and fills in the defaults. Unknown keys are ignored. */
export function resolveSettings(options: Options): Settings {
  checkKinds(options);
  const { boundaries, sampleSize, targetCv, strataCount } = resolveShape(options);
  if (strataCount === null) throw refuse('strataCount', 'Give strataCount, or the boundaries to score.');
  if (sampleSize === null && targetCv === null) throw refuse('sampleSize', 'Give sampleSize or targetCv.');
  const allocation = options.allocation ?? 'PROPORTIONAL';
  const method = resolveMethod(options);
  const responseRates = resolveRates(options.responseRates ?? [1], strataCount);
  const timeLimitSeconds = options.timeLimitSeconds ?? 60;
  if (timeLimitSeconds <= 0) {
    throw refuse('timeLimitSeconds', `timeLimitSeconds must be above 0, not ${timeLimitSeconds}.`);
  }

  return {
    strataCount,
    sampleSize,
    targetCv,
    allocation,
    method,
    boundaries,
    binCount: resolveBinCount(options.binCount ?? null, method, strataCount),
    minStratumSize: options.minStratumSize ?? 2,
    minStratumSample: options.minStratumSample ?? (allocation === 'OPTIMAL' ? 2 : 1),
    takeAllAbove: options.takeAllAbove ?? null,
    mustTake: [...new Set(options.mustTake?.map(String))].sort(),
    responseRates,
    domainOverrides: resolveOverrides(options.domainOverrides ?? [], method, responseRates),
    excludeMissing: options.excludeMissing ?? false,
    varianceDivisor: options.varianceDivisor ?? 'N_MINUS_ONE',
    timeLimitSeconds,
  };
}

/** The options that a domain may override. */
function resolveShape(options: Options): Omit<DomainOverride, 'label'> {
  const sampleSize = options.sampleSize ?? null;
  const targetCv = options.targetCv ?? null;
  if (sampleSize !== null && targetCv !== null) throw refuse('targetCv', 'Give sampleSize or targetCv, not both.');
  if (targetCv !== null && (targetCv <= 0 || targetCv >= 1)) {
    throw refuse('targetCv', `targetCv is a fraction above 0 and below 1, not ${targetCv}.${percentHint(targetCv)}`);
  }

  const boundaries = options.boundaries ? [...options.boundaries] : null;
  const strataCount = boundaries ? boundaries.length + 1 : (options.strataCount ?? null);
  if (boundaries && strataCount !== (options.strataCount ?? strataCount)) {
    const given = counted(boundaries.length, 'boundary', 'boundaries');
    throw refuse('strataCount', `With ${given}, strataCount must be ${boundaries.length + 1} or left out.`);
  }
  if (strataCount !== null && strataCount > MAX_STRATA) {
    const message = `At most ${MAX_STRATA} strata are supported, not ${formatCount(strataCount)}.`;
    throw new InputError('LIMIT_EXCEEDED', boundaries ? 'boundaries' : 'strataCount', message);
  }
  boundaries?.forEach((boundary, index) => {
    if (index > 0 && boundary <= boundaries[index - 1]) {
      throw refuse('boundaries', `Boundaries must rise, but ${boundary} follows ${boundaries[index - 1]}.`);
    }
  });
  return { strataCount, sampleSize, targetCv, boundaries };
}

function resolveMethod({ method, boundaries }: Options): Method {
  if (!boundaries && method === 'GIVEN') throw refuse('boundaries', 'The method GIVEN needs the boundaries to score.');
  if (boundaries && method && method !== 'GIVEN') {
    throw refuse('method', `The method ${method} finds its own boundaries. Leave out method or boundaries.`);
  }
  return method ?? (boundaries ? 'GIVEN' : 'EXACT');
}

function resolveBinCount(binCount: number | null, method: Method, strataCount: number): number | null {
  if (method !== 'CUMULATIVE_ROOT_FREQUENCY') {
    if (binCount === null) return null;
    throw refuse('binCount', 'binCount applies only to the method CUMULATIVE_ROOT_FREQUENCY.');
  }
  if (binCount === null) return BINS_PER_STRATUM * strataCount;
  if (binCount < strataCount) throw refuse('binCount', `binCount must be at least strataCount, ${strataCount}.`);
  if (binCount > MAX_BINS) {
    throw new InputError('LIMIT_EXCEEDED', 'binCount', `binCount may be at most ${formatCount(MAX_BINS)}.`);
  }
  return binCount;
}

function resolveRates(rates: readonly number[], strataCount: number): number[] {
  if (rates.length !== 1 && rates.length !== strataCount) {
    const message = `Give one response rate, or one for each of the ${strataCount} strata, not ${rates.length}.`;
    throw refuse('responseRates', message);
  }
  const bad = rates.find((rate) => rate < 0.001 || rate > 1);
  if (bad !== undefined) {
    throw refuse('responseRates', `A response rate is a fraction from 0.001 to 1, not ${bad}.${percentHint(bad)}`);
  }
  return new Set(rates).size === 1 ? [rates[0]] : [...rates];
}

function resolveOverrides(
  overrides: NonNullable<Options['domainOverrides']>,
  method: Method,
  responseRates: readonly number[],
): DomainOverride[] {
  const labels = new Set<string>();
  const resolved = overrides.map(({ label, ...override }) => {
    if (labels.has(label)) throw refuse('domainOverrides', `Domain ${quote(label)} is overridden twice.`);
    labels.add(label);
    try {
      checkKinds(override);
      const shape = resolveShape(override);
      if (shape.strataCount !== null) {
        resolveRates(responseRates, shape.strataCount);
        if (method === 'GIVEN') resolveMethod({ method, boundaries: shape.boundaries });
      }
      return { label, ...shape };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.code, 'domainOverrides', inDomain(label, error.message));
    }
  });
  return resolved.sort((a, b) => (a.label < b.label ? -1 : 1));
}

function percentHint(value: number): string {
  return value >= 1 && value <= 100 ? ` For ${value}%, give ${Number((value / 100).toPrecision(12))}.` : '';
}

function refuse(field: string, message: string): InputError {
  return new InputError('BAD_USER_INPUT', field, message);
}
