import { Moments } from '../frame/Moments.js';
import { spreadFactor, type Problem } from '../Problem.js';
import type { Span } from './Span.js';

/** Pairs of ends are numbered 2 · (end of the first span) + (end of the second), with low 0 and high 1. */
export const LOWS = 0;
export const OUTER = 1;
export const INNER = 2;

/** Penalties are rounded up by far more than any rounding error in them or in what they are taken from. */
export const PENALTY_MARGIN = 1 + 1e-6;

/**
 * All the strata that start in one span and end in another, summed up in figures for the four pairs of ends.
 *
 * Give a cut inside a span the two ends as weights, by how near it lies to each in units. Four figures are *floors*
 * of a quantity when, for any two cuts, their weighted mean is at most the quantity. A design's cost is then at
 * least a weighted mean of paths through ends, so at least the shortest of those paths.
 */
export class Arc {
  /** The number of units between the ends. Linear, so its own floor. Not positive where the spans overlap. */
  readonly sizes = new Float64Array(4);
  /** Floors of N_h S_h². */
  readonly floors = new Float64Array(4);
  /** How much each span is to blame for the floors lying below the spreads, on a common scale. */
  startBlame = 0;
  endBlame = 0;
  private readonly sses = new Float64Array(4);
  private readonly dividesByN: boolean;
  private readonly whole = new Moments();

  constructor(private readonly problem: Problem) {
    this.dividesByN = problem.varianceDivisor === 'N';
  }

  /** N_h S_h² between a pair of ends that encloses some units. */
  spreadAt(pair: number): number {
    return this.sses[pair] * spreadFactor(this.sizes[pair], this.dividesByN);
  }

  /** `core` is the units between the spans, which every one of the strata holds. */
  measureApart(start: Span, core: Moments, end: Span): void {
    const { sizes, sses, floors, dividesByN } = this;
    const head = start.moments;
    const tail = end.moments;
    if (head.count + tail.count === 0) {
      const spread = core.sse * spreadFactor(core.count, dividesByN);
      for (let pair = 0; pair < 4; pair++) {
        sizes[pair] = core.count;
        sses[pair] = core.sse;
        floors[pair] = spread;
      }
      return;
    }

    const toHead = head.count > 0 ? core.distanceTo(head) : 0;
    const toTail = tail.count > 0 ? core.distanceTo(tail) : 0;
    const withHead = core.count * toHead * toHead;
    const withTail = core.count * toTail * toTail;
    const across = (toTail - toHead) * (toTail - toHead);
    const stray =
      (start.sumBelow > start.sumAbove ? start.sumBelow : start.sumAbove) +
      (end.sumBelow > end.sumAbove ? end.sumBelow : end.sumAbove);
    // ρ falls with the size, so the largest stratum's serves for all.
    const leastFactor = spreadFactor(head.count + core.count + tail.count, dividesByN);
    let startPenalty = 0;
    let endPenalty = 0;

    for (let pair = 0; pair < 4; pair++) {
      const headCount = pair < 2 ? head.count : 0;
      const tailCount = pair & 1 ? tail.count : 0;
      const size = headCount + core.count + tailCount;
      const perUnit = 1 / size;
      const between = (headCount * (withHead + tailCount * across) + tailCount * withTail) * perUnit;
      const sse = core.sse + (pair < 2 ? head.sse : 0) + (pair & 1 ? tail.sse : 0) + between;

      // Chord bound. For any μ, Σ (y − μ)² is linear in the running sums, so it is at least its value on the chords
      // less what the strays can take. The least of that over μ is concave along the chords, hence a floor; and
      // moving μ off the mean of this pair of ends gains at most stray² / size.
      const mean = (headCount * toHead + tailCount * toTail) * perUnit;
      const headGap = toHead - mean;
      const tailGap = toTail - mean;
      startPenalty = start.squaresAbove + 2 * headGap * (headGap > 0 ? start.sumAbove : -start.sumBelow);
      endPenalty = end.squaresBelow + 2 * tailGap * (tailGap > 0 ? end.sumBelow : -end.sumAbove);
      sizes[pair] = size;
      sses[pair] = sse;
      floors[pair] = leastFactor * (sse - PENALTY_MARGIN * (startPenalty + endPenalty + stray * stray * perUnit));
    }

    // Core bound. SSE only grows when units are added, so the core's is a floor too. Four floors must be of one
    // kind: the larger of two, end by end, is no floor. A negative floor is valid, but a low sampling fraction
    // would magnify it.
    const coreFloor = leastFactor * core.sse;
    const lowest = Math.min(floors[0], floors[1], floors[2], floors[3]);
    if (lowest < 0 || floors[0] + floors[1] + floors[2] + floors[3] < 4 * coreFloor) {
      floors[0] = floors[1] = floors[2] = floors[3] = coreFloor;
    }
    const sizeBlame = sses[OUTER] / (sizes[OUTER] * sizes[OUTER]);
    this.startBlame = startPenalty + sizeBlame * head.count * head.count;
    this.endBlame = endPenalty + sizeBlame * tail.count * tail.count;
  }

  /** Where one span holds the other, a stratum may be any few units, and nothing is known but that SSE ≥ 0. */
  measureOverlapping(start: Span, end: Span): void {
    for (let pair = 0; pair < 4; pair++) {
      const from = pair < 2 ? start.low : start.high;
      const to = pair & 1 ? end.high : end.low;
      this.sizes[pair] = to - from;
      this.sses[pair] = this.problem.units.moments.between(from, to, this.whole).sse;
      this.floors[pair] = 0;
    }
    this.startBlame = start.moments.count;
    this.endBlame = end.moments.count;
  }
}
