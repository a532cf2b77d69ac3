import type { Cuts, Problem } from '../Problem.js';
import { Cell } from './Cell.js';
import { Span } from './Span.js';

/** With these the search holds about 300 MB at most. Arcs are never stored. */
const MAX_CELLS = 250_000;
const MAX_NODES = 4_000_000;

/**
 * The designs not yet ruled out. Layer h lists, in order, the cells where boundary h may lie; layers 0 and L hold
 * the two ends of the list of units. A design is a path with one cell from each layer.
 */
export class Graph {
  layers: Cell[][];
  nodeCount = 0;

  constructor(readonly problem: Problem) {
    const { units, strataCount } = problem;
    const everywhere = new Span(units, 0, units.count);
    this.layers = Array.from({ length: strataCount + 1 }, (_, layer) => {
      const end = layer === 0 ? 0 : units.count;
      const cell = new Cell(layer % strataCount === 0 ? new Span(units, end, end) : everywhere);
      cell.nextHigh = units.count;
      return [cell];
    });
    this.refine();
  }

  get isTooLarge(): boolean {
    return this.nodeCount > MAX_NODES || this.layers.reduce((count, cells) => count + cells.length, 0) > MAX_CELLS;
  }

  /** Removes the dropped cells, halves the coarse ones and numbers the nodes afresh. */
  refine(): void {
    const { moments } = this.problem.units;
    this.nodeCount = 0;
    this.layers = this.layers.map((cells) => {
      const kept: Cell[] = [];
      for (const cell of cells) {
        if (cell.isDropped) continue;
        if (cell.isCoarse && !cell.isSingle) kept.push(...cell.span.halve().map((half) => cell.narrowTo(half)));
        else kept.push(cell);
      }
      kept.forEach((cell, index) => {
        const start = kept[Math.max(0, index - 1)].span.low;
        if (cell.step?.count !== cell.span.low - start) cell.step = moments.between(start, cell.span.low);
        cell.isCoarse = false;
        cell.base = this.nodeCount - 2 * cell.usedLow;
        this.nodeCount += 2 * (cell.usedHigh - cell.usedLow + 1);
      });
      return kept;
    });
  }

  /** The cells and the cuts of a path given as one node from each layer. */
  locate(nodes: readonly number[]): { cells: Cell[]; cuts: Cuts } {
    const cells = nodes.flatMap(
      (node, layer) =>
        this.layers[layer].find((cell) => !cell.isDropped && node <= cell.base + 2 * cell.usedHigh + 1) ?? [],
    );
    return { cells, cuts: cells.map(({ span }, layer) => (nodes[layer] & 1 ? span.high : span.low)) };
  }
}
