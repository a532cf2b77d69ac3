import type { Cuts, Problem } from '../Problem.js';
import { Cell } from './Cell.js';
import { Span } from './Span.js';

/** A cell takes about 1 kB, and a node 32 bytes a sweep. Arcs are never stored. */
const MAX_CELLS = 250_000;
const MAX_NODES = 4_000_000;

export interface Path {
  readonly cells: readonly Cell[];
  /** The end of each cell that the path takes. */
  readonly cuts: Cuts;
}

/**
 * The designs not yet ruled out. Layer h lists, in order, the cells where boundary h may lie; layers 0 and L hold
 * the two ends of the list of units. A design is a path with one cell from each layer.
 */
export class Graph {
  nodeCount = 0;

  private constructor(
    readonly problem: Problem,
    public layers: readonly (readonly Cell[])[],
  ) {
    this.refine();
  }

  /** Every design: one cell a layer. */
  static whole(problem: Problem): Graph {
    const { units, strataCount } = problem;
    const everywhere = new Span(units, 0, units.count);
    const layers = Array.from({ length: strataCount + 1 }, (_, layer) => {
      const end = layer === 0 ? 0 : units.count;
      const cell = new Cell(layer % strataCount === 0 ? new Span(units, end, end) : everywhere);
      cell.nextHigh = units.count;
      return [cell];
    });
    return new Graph(problem, layers);
  }

  get isEmpty(): boolean {
    return this.layers.some((cells) => cells.every((cell) => cell.isDropped));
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

  holds(cuts: Cuts): boolean {
    return cuts.every((cut, layer) => this.layers[layer].some(({ span }) => span.low <= cut && cut <= span.high));
  }

  /** Two graphs that share out this one's designs and part the two given. Null where no layer parts them. */
  divide(one: Cuts, other: Cuts): [Graph, Graph] | null {
    const distances = this.layers.map((cells, layer) => {
      const [low, high] = [Math.min(one[layer], other[layer]), Math.max(one[layer], other[layer])];
      return cells.some(({ span }) => low < span.low && span.low <= high) ? high - low : 0;
    });
    const divided = distances.indexOf(Math.max(...distances));
    if (distances[divided] === 0) return null;
    const between = this.layers[divided].filter(({ span }) => span.low > one[divided] !== span.low > other[divided]);
    const pivot = between[between.length >> 1].span.low;
    const part = (isBelow: boolean) =>
      this.layers.map((cells, layer) =>
        cells.flatMap((cell) =>
          layer !== divided || cell.span.low < pivot === isBelow ? cell.narrowTo(cell.span) : [],
        ),
      );
    return [new Graph(this.problem, part(true)), new Graph(this.problem, part(false))];
  }

  /** The path through these nodes, one from each layer. */
  locate(nodes: readonly number[]): Path {
    const cells = nodes.flatMap(
      (node, layer) =>
        this.layers[layer].find((cell) => !cell.isDropped && node <= cell.base + 2 * cell.usedHigh + 1) ?? [],
    );
    return { cells, cuts: cells.map(({ span }, layer) => (nodes[layer] & 1 ? span.high : span.low)) };
  }
}
