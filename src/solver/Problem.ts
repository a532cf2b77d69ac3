import type { SortedUnits } from './frame/SortedUnits.js';
import type { VarianceDivisor } from './types.js';

/** One list of units to cut, without its certainty units. */
export interface Problem {
  readonly units: SortedUnits;
  readonly strataCount: number;
  readonly minStratumSize: number;
  readonly minStratumSample: number;
  /** One for each stratum. */
  readonly responseRates: readonly number[];
  readonly varianceDivisor: VarianceDivisor;
}

/** The L + 1 positions that enclose the strata, from 0 to the number of units. */
export type Cuts = readonly number[];

/** All that a stratum's variance depends on, but for its sample. */
export interface MeasuredStratum {
  readonly size: number;
  /** N_h S_h². */
  readonly spread: number;
  readonly responseRate: number;
}

export function measureStrata({ units, responseRates, varianceDivisor }: Problem, cuts: Cuts): MeasuredStratum[] {
  return responseRates.map((responseRate, stratum) => {
    const { count, sse } = units.moments.between(cuts[stratum], cuts[stratum + 1]);
    return { size: count, spread: sse * spreadFactor(count, varianceDivisor === 'N'), responseRate };
  });
}

/** ρ, which turns a stratum's SSE into its spread. A lone unit has no SSE, so any factor serves. */
export function spreadFactor(size: number, dividesByN: boolean): number {
  return dividesByN || size < 2 ? 1 : size / (size - 1);
}

/** N_h / (r_h n_h) − 1, which turns a spread into a variance, written so that nothing cancels near a census. */
export function varianceFactor(size: number, sample: number, responseRate: number): number {
  return (size - sample + sample * (1 - responseRate)) / (responseRate * sample);
}

export function stratumVariance({ size, spread, responseRate }: MeasuredStratum, sample: number): number {
  return spread * varianceFactor(size, sample, responseRate);
}

/** Of the estimated total. */
export function totalVariance(strata: readonly MeasuredStratum[], samples: readonly number[]): number {
  return strata.reduce((variance, stratum, index) => variance + stratumVariance(stratum, samples[index]), 0);
}

export function coefficientOfVariation(variance: number, total: number): number | null {
  const cv = Math.sqrt(variance) / Math.abs(total);
  return Number.isFinite(cv) ? cv : null;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
