import { Moments } from '../frame/Moments.js';
import type { SortedUnits, Study } from '../frame/SortedUnits.js';
import { mapped } from '../mapped.js';

/** Covers the rounding of a running sum over a hundred million values. */
const SCAN_ERROR = 1e-7;

/** The cuts from `low` to `high`, both included, and the units between those two. */
export class Span {
  /** One for each of the study variables that it was given. */
  readonly strays: readonly Strays[];

  constructor(
    units: SortedUnits,
    studies: readonly Study[],
    readonly low: number,
    readonly high: number,
  ) {
    this.strays = mapped(studies, (study) => new Strays(units.sizes, study, low, high));
  }
}

/**
 * Going through a span's units, the running sums of (y − mean) and of (y − mean)² stray from the straight line, the
 * chord, between their first and last values. At every cut they stay within the four distances kept here.
 * The units' own variances add to a stratum's spread as the squares do, so their strays are added to the squares'.
 */
export class Strays extends Moments {
  sumBelow = 0;
  sumAbove = 0;
  /** The larger of those two. */
  sumMost = 0;
  squaresBelow = 0;
  squaresAbove = 0;

  constructor(sizes: Float64Array, study: Study, low: number, high: number) {
    super();
    const { count, sse, noise } = study.between(low, high, this);
    const { base, values, variances } = study;
    if (count < 2 || sizes[low] === sizes[high - 1]) return;
    if (study.isRising) {
      // Rising values keep the sum below its chord, by at most √(count · SSE) / 2 (Cauchy–Schwarz).
      this.sumBelow = this.sumMost = Math.sqrt(count * sse) / 2;
      // Rising variances do the same, by at most a quarter of count times their range.
      const range = variances ? variances[base + high - 1] - variances[base + low] : 0;
      this.squaresBelow = sse + (count * range) / 4;
      this.squaresAbove = sse;
      return;
    }
    if (sse > 0) this.scanValues(sizes, values, base, low, high);
    if (variances && noise > 0) this.scanVariances(sizes, variances, base, low, high);
  }

  private scanValues(sizes: Float64Array, values: Float64Array, base: number, low: number, high: number): void {
    const { count, mean, rest, sse } = this;
    const meanSquare = sse / count;
    let sum = 0;
    let squares = 0;
    let leastSum = 0;
    let mostSum = 0;
    let leastSquares = 0;
    let mostSquares = 0;
    for (let unit = low; unit < high - 1; unit++) {
      const deviation = values[base + unit] - mean - rest;
      sum += deviation;
      squares += deviation * deviation - meanSquare;
      if (sizes[unit] === sizes[unit + 1]) continue;
      if (sum < leastSum) leastSum = sum;
      if (sum > mostSum) mostSum = sum;
      if (squares < leastSquares) leastSquares = squares;
      if (squares > mostSquares) mostSquares = squares;
    }
    const sumError = SCAN_ERROR * Math.sqrt(count * sse);
    this.sumBelow = sumError - leastSum;
    this.sumAbove = sumError + mostSum;
    this.sumMost = Math.max(this.sumBelow, this.sumAbove);
    this.squaresBelow = SCAN_ERROR * sse - leastSquares;
    this.squaresAbove = SCAN_ERROR * sse + mostSquares;
  }

  private scanVariances(sizes: Float64Array, variances: Float64Array, base: number, low: number, high: number): void {
    const { count, noise } = this;
    const mean = noise / count;
    let sum = 0;
    let least = 0;
    let most = 0;
    for (let unit = low; unit < high - 1; unit++) {
      sum += variances[base + unit] - mean;
      if (sizes[unit] === sizes[unit + 1]) continue;
      if (sum < least) least = sum;
      if (sum > most) most = sum;
    }
    this.squaresBelow += SCAN_ERROR * noise - least;
    this.squaresAbove += SCAN_ERROR * noise + most;
  }
}
