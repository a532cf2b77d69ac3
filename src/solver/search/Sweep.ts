import type { Cuts } from '../Problem.js';
import { HIGHS, INNER, LOWS, OUTER } from './Arc.js';
import type { ArcCost } from './ArcCost.js';
import type { ArcLog } from './ArcLog.js';
import { ArcWalk } from './ArcWalk.js';
import type { Cell } from './Cell.js';
import type { Clock } from './Clock.js';
import type { Graph } from './Graph.js';
import { ShortestPaths, unreached } from './ShortestPaths.js';

/** A cell takes about 1 kB, and a node 32 bytes a sweep. No more arcs are stored than `ArcLog` holds. */
const MAX_CELLS = 250_000;
const MAX_NODES = 4_000_000;

export interface Path {
  readonly length: number;
  readonly cells: readonly Cell[];
  /** The end of each cell that the path takes. */
  readonly cuts: Cuts;
}

/**
 * One pass forward and one back over the graph, under one cost. A subclass says what the nodes are. It numbers those
 * at the spans' low ends, from 0 at the start; the same node at the high end is `lowCount` further on.
 */
export abstract class Sweep<Cost extends ArcCost> {
  /** Over floors: lower bounds. */
  readonly bounds: ShortestPaths;
  /** Over floors, from each node to the end. */
  readonly remaining: number[];
  /** Over the true costs between the low ends: real designs. */
  protected readonly designs: ShortestPaths;
  protected readonly walk: ArcWalk;
  /** Whether a stratum's cost is the same in every layer. */
  protected readonly hasOneRate: boolean;
  /** Paths this long, with the `remaining` of their last node, are of no interest. */
  protected limit = 0;
  /** Null unless an arc has the same floors in every layer and for every sample. */
  protected log: ArcLog | null = null;
  private readonly isAllSingle: boolean;
  private maxLoss = 0;

  constructor(
    protected readonly graph: Graph,
    readonly cost: Cost,
    protected readonly clock: Clock,
    readonly lowCount: number,
  ) {
    if (Sweep.isTooLarge(graph.cells.length, 2 * lowCount)) clock.halt('MEMORY_LIMIT');
    const { responseRates } = graph.problem;
    this.hasOneRate = responseRates.every((rate) => rate === responseRates[0]);
    this.isAllSingle = graph.cells.every((cell) => cell.lastEnd === 0);
    this.bounds = new ShortestPaths(2 * lowCount);
    this.designs = this.isAllSingle ? this.bounds : new ShortestPaths(lowCount);
    this.remaining = unreached(2 * lowCount);
    this.walk = new ArcWalk(graph);
  }

  static isTooLarge(cellCount: number, nodeCount: number): boolean {
    return cellCount > MAX_CELLS || nodeCount > MAX_NODES;
  }

  /** Carries paths along the walk's arc, as each stratum from `first` to `last`. */
  protected abstract extend(from: Cell, to: Cell, first: number, last: number): void;
  /** The same backward. True where the arc lies on a path of interest. */
  protected abstract retract(from: Cell, to: Cell, first: number, last: number): boolean;
  /** Whether a path of interest puts this boundary in this cell. */
  protected abstract keeps(cell: Cell, layer: number): boolean;
  protected abstract firstNodeOf(cell: Cell): number;
  /** No design of interest has a stratum from this cell that costs as much. */
  protected abstract roomAfter(cell: Cell): number;

  forward(): void {
    const { walk } = this;
    const { cells } = this.graph;
    for (let index = 0; index < cells.length - 1; index++) {
      const from = cells[index];
      if (from.isDropped) {
        this.log?.endCell();
        continue;
      }
      if (walk.within(from)) {
        for (let layer = from.firstLayer; layer < from.lastLayer; layer++) this.extend(from, from, layer, layer);
      }
      const room = this.roomAfter(from);
      let arcCount = 1;
      walk.start(index);
      for (let to = walk.next(from); to; to = walk.next(from), arcCount++) {
        this.extend(from, to, walk.firstStratum, walk.lastStratum);
        this.log?.add(walk.indexOfLast, this.cost.floors);
        if (this.cost.floors[INNER] >= room && this.costOfCore() >= room) from.nextHigh = to.span.high;
      }
      this.log?.endCell();
      this.clock.spend(arcCount);
    }
  }

  /**
   * Narrows each cell to the arcs that lie on a path of interest, and marks as coarse the span more to blame where such
   * an arc's floors lie more than `maxLoss` below its costs. `remaining` must be set at the end.
   */
  protected backward(maxLoss: number): void {
    const { walk } = this;
    const { cells, end } = this.graph;
    this.maxLoss = maxLoss;
    this.narrowLayers(end);
    for (let index = cells.length - 2; index >= 0; index--) {
      const from = cells[index];
      if (from.isDropped) continue;
      let nextLow = -1;
      let nextHigh = -1;
      let arcCount = 1;
      const log = this.log?.has(index) ? this.log : null;
      if (log) walk.replay(log, index, this.cost.floors);
      else walk.start(index);
      for (let to = walk.next(from); to; to = walk.next(from), arcCount++) {
        const { firstStratum: first, lastStratum: last } = walk;
        const isKept = log
          ? this.offerBack(from, to, from.slot + first, to.slot + first + 1, last - first + 1, first, 0)
          : this.retract(from, to, first, last);
        if (!isKept) continue;
        if (nextLow < 0) nextLow = to.span.low;
        nextHigh = to.span.high;
      }
      if (walk.within(from)) {
        for (let layer = from.lastLayer - 1; layer >= from.firstLayer; layer--) {
          if (!this.retract(from, from, layer, layer)) continue;
          nextLow = from.span.low;
          nextHigh = Math.max(nextHigh, from.span.high);
        }
      }
      from.nextLow = nextLow;
      from.nextHigh = nextHigh;
      this.narrowLayers(from);
      this.clock.spend(arcCount);
    }
  }

  /** Offers the arc that the cost has just measured between `count` pairs of nodes, side by side. */
  protected offer(to: Cell, start: number, end: number, count: number, stratum: number, sample: number) {
    const { bounds, cost, lowCount } = this;
    const { floors } = cost;
    const { arc } = this.walk;
    this.designs.offer(start, end, count, arc.isSingle ? floors[LOWS] : cost.costAt(arc, LOWS, stratum, sample));
    if (this.isAllSingle) return;
    // No path reaches the high end of a single cut.
    bounds.offerFromBoth(start, lowCount, end, count, floors[LOWS], floors[INNER]);
    if (to.lastEnd > 0) bounds.offerFromBoth(start, lowCount, end + lowCount, count, floors[OUTER], floors[HIGHS]);
  }

  /** The same backward. An arc stands if any pair of ends does, since a design inside it is a mean of all four. */
  protected offerBack(
    from: Cell,
    to: Cell,
    start: number,
    end: number,
    count: number,
    stratum: number,
    sample: number,
  ) {
    const { floors } = this.cost;
    let isKept = this.pull(start, end, count, floors[LOWS], floors[OUTER]);
    if (from.lastEnd > 0 && this.pull(start + this.lowCount, end, count, floors[INNER], floors[HIGHS])) isKept = true;
    if (!isKept || !(from.isOpen || to.isOpen)) return isKept;
    const arc = this.walk.measured(from, to);
    if (this.loss(stratum, sample) > this.maxLoss) {
      from.isCoarse ||= arc.startBlame >= arc.endBlame;
      to.isCoarse ||= arc.endBlame >= arc.startBlame;
    }
    return isKept;
  }

  protected loss(stratum: number, sample: number): number {
    return this.cost.loss(this.walk.arc, stratum, sample);
  }

  /** Whether a path of interest goes through this node, at either end. */
  protected isOnPath(node: number): boolean {
    const { remaining, limit, lowCount } = this;
    const { lengths } = this.bounds;
    return lengths[node] + remaining[node] < limit || lengths[node + lowCount] + remaining[node + lowCount] < limit;
  }

  /** The shortest paths to any of these nodes, over floors and over true costs. Null where there is none. */
  protected pathsTo(nodes: readonly number[]): { shortest: Path | null; design: Path | null } {
    const pathIn = (paths: ShortestPaths) => {
      const { lengths } = paths;
      const last = nodes.reduce((best, node) => (lengths[node] < lengths[best] ? node : best), nodes[0]);
      return nodes.length > 0 && lengths[last] < Infinity ? this.locate(paths.trace(last), lengths[last]) : null;
    };
    return { shortest: pathIn(this.bounds), design: pathIn(this.designs) };
  }

  /** Every stratum of the walk's arc, or of a longer one, holds its core. As a stratum grows, only ρ falls, and not below 1. */
  private costOfCore(): number {
    const { isSingle, sizes, spreads } = this.walk.arc;
    return isSingle ? 0 : this.cost.leastFor(sizes[INNER], (spreads[INNER] * (sizes[INNER] - 1)) / sizes[INNER]);
  }

  /** From both ends of a cell. Nothing leads on from the high end of a single cut. */
  private pull(start: number, end: number, count: number, toLow: number, toHigh: number): boolean {
    const { remaining, limit, lowCount } = this;
    const { lengths } = this.bounds;
    let isKept = false;
    for (let step = 0; step < count; step++) {
      const low = toLow + remaining[end + step];
      const high = toHigh + remaining[end + lowCount + step];
      const rest = high < low ? high : low;
      if (rest < remaining[start + step]) remaining[start + step] = rest;
      if (lengths[start + step] + rest < limit) isKept = true;
    }
    return isKept;
  }

  private narrowLayers(cell: Cell): void {
    let first = cell.lastLayer + 1;
    let last = cell.firstLayer - 1;
    for (let layer = cell.firstLayer; layer <= cell.lastLayer; layer++) {
      if (!this.keeps(cell, layer)) continue;
      first = Math.min(first, layer);
      last = layer;
    }
    cell.firstLayer = first;
    cell.lastLayer = last;
  }

  private locate(nodes: readonly number[], length: number): Path {
    const live = this.graph.cells.filter((cell) => !cell.isDropped);
    let index = 0;
    const [cells, cuts]: [Cell[], number[]] = [[], []];
    for (const node of nodes) {
      while (index + 1 < live.length && this.firstNodeOf(live[index + 1]) <= node % this.lowCount) index++;
      const { span } = live[index];
      cells.push(live[index]);
      cuts.push(node < this.lowCount ? span.low : span.high);
    }
    return { length, cells, cuts };
  }
}
