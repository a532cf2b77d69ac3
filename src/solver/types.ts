export type Allocation = 'PROPORTIONAL' | 'OPTIMAL';
export type Method = 'EXACT' | 'GIVEN' | 'CUMULATIVE_ROOT_FREQUENCY' | 'GEOMETRIC';
export type VarianceDivisor = 'N_MINUS_ONE' | 'N';
export type StratumKind = 'TAKE_SOME' | 'TAKE_ALL' | 'CERTAINTY';

/** One number a unit. Null and NaN are blanks. */
export type Numbers = ArrayLike<number | null>;

/** One label a unit; arrays and typed arrays fit. Null, NaN and the empty text are blanks. */
export interface Labels {
  readonly length: number;
  at(row: number): string | number | null | undefined;
}

/** The frame, column by column, in any row order. It is never written to. */
export interface Units {
  /** X, which the boundaries cut. */
  readonly sizes: Numbers;
  /** Y, whose total is estimated. Defaults to X. */
  readonly study?: Numbers | null | undefined;
  /** What `mustTake` refers to. Defaults to the row number from 1. */
  readonly ids?: Labels | null | undefined;
  /** Each combination of these columns' values is stratified on its own. */
  readonly domainColumns?: readonly Labels[] | null | undefined;
}

/** Replaces part of the request for the domain with this label. */
export interface DomainOverride {
  readonly label: string;
  readonly strataCount: number | null;
  readonly sampleSize: number | null;
  readonly targetCv: number | null;
  readonly boundaries: readonly number[] | null;
}

/** A request with every default filled in. Equal requests give equal JSON. */
export interface Settings {
  readonly strataCount: number;
  readonly sampleSize: number | null;
  readonly targetCv: number | null;
  readonly allocation: Allocation;
  readonly method: Method;
  readonly boundaries: readonly number[] | null;
  /** Classes of the cumulative root frequency rule; null for the other methods. */
  readonly binCount: number | null;
  readonly minStratumSize: number;
  readonly minStratumSample: number;
  readonly takeAllAbove: number | null;
  /** Sorted, without repeats. */
  readonly mustTake: readonly string[];
  /** One rate where all strata share it, otherwise one for each. */
  readonly responseRates: readonly number[];
  /** Sorted by label. */
  readonly domainOverrides: readonly DomainOverride[];
  readonly excludeMissing: boolean;
  readonly varianceDivisor: VarianceDivisor;
  readonly timeLimitSeconds: number;
}

type Optional<T> = { readonly [Key in keyof T]?: T[Key] | null | undefined };

/** A request as a user gives it. Null and undefined both mean the default. */
export type Options = Optional<
  Omit<Settings, 'mustTake' | 'domainOverrides'> & {
    mustTake: readonly (string | number)[];
    domainOverrides: readonly (Optional<DomainOverride> & { readonly label: string })[];
  }
>;

export interface Progress {
  readonly elapsedSeconds: number;
  /** Null until there is a design to measure it from. */
  readonly gap: number | null;
}

/** Lets a caller watch a search and end it. The solver is synchronous, so both are called from inside it. */
export interface Control {
  /** Called a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Polled often. True ends the search as the time limit does. */
  readonly shouldStop?: () => boolean;
}

export interface Notice {
  code: string;
  message: string;
}

export interface Objective {
  variance: number;
  cv: number | null;
  lowerBound: number | null;
  gap: number | null;
  proven: boolean;
}

export interface Stratum {
  number: number;
  domain: string | null;
  kind: StratumKind;
  lowerBound: number | null;
  upperBound: number | null;
  populationSize: number;
  sampleSize: number;
  weight: number;
  responseRate: number;
  mean: number;
  standardDeviation: number | null;
  variance: number;
}

export interface Domain {
  label: string;
  populationSize: number;
  sampleSize: number;
  boundaries: number[];
  strata: Stratum[];
  variance: number;
  cv: number | null;
  objective: Objective;
}

/** Plain data with the schema's names. A figure that is undefined is null, never NaN or Infinity. */
export interface Design {
  populationSize: number;
  excludedCount: number;
  sampleSize: number;
  /** Null with domains. */
  boundaries: number[] | null;
  /** With domains, the strata of all of them, domain by domain. */
  strata: Stratum[];
  domains: Domain[];
  variance: number;
  cv: number | null;
  designEffect: number | null;
  objective: Objective;
  warnings: Notice[];
}
