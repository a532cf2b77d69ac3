import { Moments } from '../frame/Moments.js';
import { mapped } from '../mapped.js';
import { Arc } from './Arc.js';
import type { ArcLog } from './ArcLog.js';
import type { Cell } from './Cell.js';
import type { Graph } from './Graph.js';

/** Visits the arcs out of one cell in order, growing their core by one merge an arc. */
export class ArcWalk {
  readonly arc: Arc;
  /** The strata, from 0, that the arc may be. It is measured once for all of them. */
  firstStratum = 0;
  lastStratum = 0;
  private readonly cores: Moments[];
  private index = 0;
  private hasCore = false;
  /** While a log is replayed: it, where its floors go, and the end of the cell's arcs in it. */
  private log: ArcLog | null = null;
  private floors: Float64Array;
  private end = 0;
  /** The cell up to which `cores` then reach. */
  private coreEnd = -1;

  constructor(private readonly graph: Graph) {
    this.arc = new Arc(graph.problem, graph.weights);
    this.floors = this.arc.floors;
    this.cores = mapped(graph.studies, () => new Moments());
  }

  /** `index` is that of the cell. */
  start(index: number): void {
    const { cells } = this.graph;
    const { nextLow } = cells[index];
    let low = index + 1;
    let high = cells.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cells[middle].span.high < nextLow) low = middle + 1;
      else high = middle;
    }
    this.index = low;
    this.hasCore = false;
    this.log = null;
  }

  /** In place of `start`. Each arc's floors are then written from the log, and `arc` is left as it is. */
  replay(log: ArcLog, index: number, floors: Float64Array): void {
    this.log = log;
    this.coreEnd = -1;
    this.floors = floors;
    this.index = log.firstOf(index);
    this.end = log.firstOf(index + 1);
  }

  /** Of the cell that `next` has just given. */
  get indexOfLast(): number {
    return this.index - 1;
  }

  /** The arc that `next` or `within` has just given, measured now if it came from a log. */
  measured(from: Cell, to: Cell): Arc {
    const { arc, cores } = this;
    if (!this.log || from === to) return arc;
    const { cells, studies } = this.graph;
    const index = this.log.endOf(this.index - 1);
    for (let study = 0; study < cores.length; study++) {
      if (this.coreEnd < 0) studies[study].between(from.span.high, to.span.low, cores[study]);
      else for (let at = this.coreEnd + 1; at <= index; at++) cores[study].add(cells[at].steps[study]);
    }
    this.coreEnd = index;
    arc.measureApart(from.span, cores, to.span);
    return arc;
  }

  /** Measures the next arc into `arc`, and returns the cell where it ends. */
  next(from: Cell): Cell | null {
    const { cores, arc } = this;
    const { cells, studies } = this.graph;
    while (this.log && this.index < this.end) {
      const to = cells[this.log.read(this.index++, this.floors)];
      this.firstStratum = from.firstLayer >= to.firstLayer ? from.firstLayer : to.firstLayer - 1;
      this.lastStratum = from.lastLayer < to.lastLayer ? from.lastLayer : to.lastLayer - 1;
      if (this.firstStratum <= this.lastStratum) return to;
    }
    while (!this.log && this.index < cells.length) {
      const to = cells[this.index++];
      if (to.span.low > from.nextHigh) break;
      const first = from.firstLayer >= to.firstLayer ? from.firstLayer : to.firstLayer - 1;
      const last = from.lastLayer < to.lastLayer ? from.lastLayer : to.lastLayer - 1;
      if (this.hasCore) {
        for (let study = 0; study < cores.length; study++) cores[study].add(to.steps[study]);
      } else if (first <= last) {
        for (let study = 0; study < cores.length; study++) {
          studies[study].between(from.span.high, to.span.low, cores[study]);
        }
        this.hasCore = true;
      }
      if (first > last) continue;

      arc.measureApart(from.span, cores, to.span);
      if (to.span.high - from.span.low < arc.minSize) continue;
      this.firstStratum = first;
      this.lastStratum = last;
      return to;
    }
    return null;
  }

  /** Measures the arc from a cell to itself. False where it cannot hold two boundaries. */
  within({ span, firstLayer, lastLayer, nextLow }: Cell): boolean {
    const isRoomy = span.high - span.low >= this.graph.problem.minStratumSize;
    if (!isRoomy || firstLayer === lastLayer || nextLow > span.high) return false;
    this.arc.measureWithin(span);
    return true;
  }
}
