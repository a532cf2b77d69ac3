import { Moments } from '../frame/Moments.js';
import type { Problem } from '../Problem.js';
import { Arc } from './Arc.js';
import type { Cell } from './Cell.js';

/** Visits the arcs out of one cell in order, growing their core by one merge an arc. */
export class ArcWalk {
  readonly arc: Arc;
  private readonly core = new Moments();
  private targets: readonly Cell[] = [];
  private index = 0;

  constructor(private readonly problem: Problem) {
    this.arc = new Arc(problem);
  }

  start(from: Cell, targets: readonly Cell[]): void {
    const first = Math.max(from.nextLow, from.span.low + this.problem.minStratumSize);
    let low = 0;
    let high = targets.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (targets[middle].span.high < first) low = middle + 1;
      else high = middle;
    }
    this.targets = targets;
    this.index = low;
    this.core.clear();
  }

  /** Measures the next arc into `arc`, and returns the cell where it ends. */
  next(from: Cell): Cell | null {
    const { targets, core } = this;
    while (this.index < targets.length) {
      const to = targets[this.index++];
      if (to.span.low > from.nextHigh) break;
      if (core.count > 0 && to.step) core.add(to.step);
      else if (to.span.low > from.span.high) this.problem.units.moments.between(from.span.high, to.span.low, core);
      if (to.isDropped) continue;

      if (core.count > 0) this.arc.measureApart(from.span, core, to.span);
      else this.arc.measureOverlapping(from.span, to.span);
      return to;
    }
    return null;
  }
}
