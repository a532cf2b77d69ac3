import type { Moments } from '../frame/Moments.js';
import type { SortedUnits } from '../frame/SortedUnits.js';

/** Covers the rounding of a running sum over a hundred million values. */
const SCAN_ERROR = 1e-7;

/**
 * The cuts from `low` to `high`, both included, and the units between those two.
 *
 * Going through the units, the running sums of (y − mean) and of (y − mean)² stray from the straight line, the
 * chord, between their first and last values. At every cut they stay within the four distances kept here.
 */
export class Span {
  readonly moments: Moments;
  sumBelow = 0;
  sumAbove = 0;
  squaresBelow = 0;
  squaresAbove = 0;
  private halves: [Span, Span] | null = null;

  constructor(
    private readonly units: SortedUnits,
    readonly low: number,
    readonly high: number,
  ) {
    this.moments = units.moments.between(low, high);
    const { count, sse } = this.moments;
    if (count < 2 || sse === 0) return;
    if (units.study === units.sizes) {
      // Rising values keep the sum below its chord, by at most √(count · SSE) / 2 (Cauchy–Schwarz).
      this.sumBelow = Math.sqrt(count * sse) / 2;
      this.squaresBelow = this.squaresAbove = sse;
    } else {
      this.scan();
    }
  }

  /** The layers share the halves, so each span is measured once, and two spans are either apart or nested. */
  halve(): readonly [Span, Span] {
    const { units, low, high } = this;
    const middle = (low + high) >>> 1;
    return (this.halves ??= [
      new Span(units, low, units.cutAtOrBelow(middle)),
      new Span(units, units.cutAtOrAbove(middle + 1), high),
    ]);
  }

  private scan(): void {
    const { sizes, study } = this.units;
    const { count, mean, rest, sse } = this.moments;
    const meanSquare = sse / count;
    let sum = 0;
    let squares = 0;
    let leastSum = 0;
    let mostSum = 0;
    let leastSquares = 0;
    let mostSquares = 0;
    for (let unit = this.low, last = this.high - 1; unit < last; unit++) {
      const deviation = study[unit] - mean - rest;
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
    this.squaresBelow = SCAN_ERROR * sse - leastSquares;
    this.squaresAbove = SCAN_ERROR * sse + mostSquares;
  }
}
