import { Moments } from '../frame/Moments.js';
import type { Study } from '../frame/SortedUnits.js';
import { mapped } from '../mapped.js';
import type { Cuts, Problem } from '../Problem.js';
import { Cell } from './Cell.js';
import { Span } from './Span.js';

/** For each slot, the range of the sample that the strata below its boundary may have used. */
export interface Counts {
  readonly low: Int32Array;
  readonly high: Int32Array;
}

/**
 * The designs not yet ruled out. The cells lie apart and in order; the first and the last are the two ends of the
 * list of units. A design is a path from the one to the other, and its boundary h lies in a cell that has layer h.
 */
export class Graph {
  /** The variables that count in a stratum's spread. */
  readonly studies: readonly Study[];
  readonly weights: Float64Array;
  cells: readonly Cell[] = [];
  slotCount = 0;
  /** Null while samples are not counted. */
  counts: Counts | null = null;

  private constructor(readonly problem: Problem) {
    const counted = [...problem.weights.keys()].filter((study) => problem.weights[study] > 0);
    this.studies = mapped(counted, (study) => problem.units.studies[study]);
    this.weights = new Float64Array(problem.weights.filter((weight) => weight > 0));
  }

  /** Every design. A cell starts at the first cut from each of `edges`, which rise. */
  static whole(problem: Problem, edges: readonly number[]): Graph {
    const { units, strataCount, allowFewerStrata } = problem;
    const graph = new Graph(problem);
    const cell = (low: number, high: number, firstLayer: number, lastLayer: number) =>
      new Cell(new Span(units, graph.studies, low, high), firstLayer, lastLayer, 0, units.count);
    const starts = [...new Set([1, ...edges, units.count].map((edge) => units.cutAtOrAbove(Math.max(1, edge))))];
    graph.cells = [
      cell(0, 0, 0, 0),
      ...starts.slice(1).map((next, index) => cell(starts[index], units.cutAtOrBelow(next - 1), 1, strataCount - 1)),
      cell(units.count, units.count, allowFewerStrata ? 1 : strataCount, strataCount),
    ];
    graph.refine();
    return graph;
  }

  /** The designs whose every boundary is one of its `candidates`, with the two ends of the list as the first and last. */
  static among(problem: Problem, candidates: readonly (readonly number[])[]): Graph {
    const { units } = problem;
    const graph = new Graph(problem);
    const cells = new Map<number, Cell>();
    candidates.forEach((cuts, layer) => {
      for (const cut of cuts) {
        const cell = cells.get(cut) ?? new Cell(new Span(units, graph.studies, cut, cut), layer, layer, 0, units.count);
        cell.lastLayer = layer;
        cells.set(cut, cell);
      }
    });
    graph.cells = [...cells.values()].sort((a, b) => a.span.low - b.span.low);
    graph.refine();
    return graph;
  }

  get end(): Cell {
    return this.cells[this.cells.length - 1];
  }

  get isEmpty(): boolean {
    return this.cells[0].isDropped || this.end.isDropped;
  }

  /** Removes the dropped cells, halves the coarse ones and numbers the slots afresh. The graph must not be empty. */
  refine(): void {
    const cells: Cell[] = [];
    let slotCount = 0;
    for (const cell of this.cells) {
      if (cell.isDropped) continue;
      const isHalved = cell.isCoarse && cell.lastEnd > 0;
      if (isHalved) this.halve(cell, cells);
      else cells.push(cell);
      slotCount += (isHalved ? 2 : 1) * (cell.lastLayer - cell.firstLayer + 1);
    }

    const old = this.counts;
    const counts = old && { low: new Int32Array(slotCount), high: new Int32Array(slotCount) };
    let [next, before] = [0, cells[0].span];
    for (const cell of cells) {
      this.measureSteps(before, cell);
      const slot = next - cell.firstLayer;
      for (let layer = cell.firstLayer; old && counts && layer <= cell.lastLayer; layer++) {
        counts.low[slot + layer] = old.low[cell.slot + layer];
        counts.high[slot + layer] = old.high[cell.slot + layer];
      }
      cell.slot = slot;
      cell.isCoarse = false;
      next = slot + cell.lastLayer + 1;
      before = cell.span;
    }
    [this.cells, this.slotCount, this.counts] = [cells, slotCount, counts];
  }

  holds(cuts: Cuts): boolean {
    let index = 0;
    return cuts.every((cut, layer) => {
      while (this.cells[index].span.high < cut) index++;
      const { span, firstLayer, lastLayer } = this.cells[index];
      return span.low <= cut && firstLayer <= layer && layer <= lastLayer;
    });
  }

  /** Two graphs that share out this one's designs and part the two given. Null where no cell parts them. */
  divide(one: Cuts, other: Cuts): Graph[] | null {
    const { units, strataCount } = this.problem;
    let [layer, pivot, widest] = [0, 0, 0];
    for (let tried = 1; tried < strataCount; tried++) {
      const [low, high] = [one, other].map((cuts) => cuts.at(tried) ?? units.count).sort((a, b) => a - b);
      const between = this.cells.filter(({ span }) => low < span.low && span.low <= high);
      if (between.length === 0 || high - low <= widest) continue;
      [layer, pivot, widest] = [tried, between[between.length >> 1].span.low, high - low];
    }
    if (widest === 0) return null;

    // Boundaries rise, so where this one lies below the pivot all earlier ones do, and otherwise no later one does.
    return [true, false].map((isBelow) => {
      const part = new Graph(this.problem);
      part.cells = this.cells.map((cell) => {
        const copy = cell.narrowTo(cell.span);
        if (isBelow && cell.span.low >= pivot) copy.firstLayer = Math.max(cell.firstLayer, layer + 1);
        if (!isBelow && cell.span.low < pivot) copy.lastLayer = Math.min(cell.lastLayer, layer - 1);
        return copy;
      });
      if (!part.isEmpty) part.refine();
      return part;
    });
  }

  /** The span before is measured already, and most often little lies between it and the cell. */
  private measureSteps(before: Span, { span, steps }: Cell): void {
    if (steps.length > 0 && steps[0].count === span.low - before.low) return;
    for (let study = 0; study < this.studies.length; study++) {
      if (study === steps.length) steps.push(new Moments());
      if (before !== span) this.studies[study].between(before.high, span.low, steps[study]).add(before.strays[study]);
    }
  }

  private halve(cell: Cell, into: Cell[]): void {
    const { units } = this.problem;
    const { low, high } = cell.span;
    const middle = (low + high) >>> 1;
    into.push(
      cell.narrowTo(new Span(units, this.studies, low, units.cutAtOrBelow(middle))),
      cell.narrowTo(new Span(units, this.studies, units.cutAtOrAbove(middle + 1), high)),
    );
  }
}
