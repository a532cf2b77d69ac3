import { INNER, LOWS, OUTER } from './Arc.js';
import type { ArcCost } from './ArcCost.js';
import { ArcWalk } from './ArcWalk.js';
import type { Cell } from './Cell.js';
import type { Clock } from './Clock.js';
import type { Graph } from './Graph.js';
import { ShortestPaths } from './ShortestPaths.js';

/** Steps of work between two looks at the clock: about a millisecond. */
const WORK_PER_LOOK = 20_000;
/** A span is halved unless the arc's other span has this many times its blame. */
const BLAME_RATIO = 2;

/** One pass forward and one back over the graph, under one cost. */
export class Sweep {
  /** Over floors: lower bounds. */
  readonly bounds: ShortestPaths;
  /** Over the true costs between the low ends: real designs. */
  readonly designs: ShortestPaths;
  /** Over floors, from each node to the last layer. */
  readonly remaining: Float64Array;
  private readonly walk: ArcWalk;
  private work = 0;

  constructor(
    private readonly graph: Graph,
    private readonly cost: ArcCost,
    private readonly clock: Clock,
  ) {
    this.bounds = new ShortestPaths(graph.nodeCount);
    this.designs = new ShortestPaths(graph.nodeCount);
    this.remaining = new Float64Array(graph.nodeCount).fill(Infinity).fill(0, -2);
    this.walk = new ArcWalk(graph.problem);
  }

  /** False where the clock stopped it. */
  forward(): boolean {
    const { layers } = this.graph;
    for (let stratum = 0; stratum < layers.length - 1; stratum++) {
      for (const from of layers[stratum]) {
        if (!from.isDropped && !this.extendFrom(from, stratum)) return false;
      }
    }
    return true;
  }

  /**
   * Narrows each cell to the arcs that lie on a path shorter than `cutoff`, and marks as coarse the spans of such an
   * arc whose floors lie more than `maxLoss` below its costs. False where the clock stopped it.
   */
  backward(cutoff: number, maxLoss: number): boolean {
    const { layers } = this.graph;
    for (let stratum = layers.length - 2; stratum >= 0; stratum--) {
      for (const from of layers[stratum]) {
        if (!from.isDropped && !this.narrow(from, stratum, cutoff, maxLoss)) return false;
      }
    }
    return true;
  }

  private extendFrom(from: Cell, stratum: number): boolean {
    const { walk, cost, bounds, designs } = this;
    walk.start(from, this.graph.layers[stratum + 1]);
    for (let to = walk.next(from); to; to = walk.next(from)) {
      const lastSample = Math.min(from.sampleHigh, to.usedHigh - from.usedLow);
      for (let sample = Math.max(from.sampleLow, to.usedLow - from.usedHigh); sample <= lastSample; sample++) {
        cost.measureFloors(walk.arc, stratum, sample);
        const trueCost = cost.costAt(walk.arc, LOWS, stratum, sample);
        const firstUsed = Math.max(from.usedLow, to.usedLow - sample);
        const lastUsed = Math.min(from.usedHigh, to.usedHigh - sample);
        for (let used = firstUsed; used <= lastUsed; used++) {
          const start = from.base + 2 * used;
          const end = to.base + 2 * (used + sample);
          for (let pair = 0; pair < 4; pair++) bounds.offer(start + (pair >> 1), end + (pair & 1), cost.floors[pair]);
          designs.offer(start, end, trueCost);
        }
        if (this.mustStopAfter(lastUsed - firstUsed + 1)) return false;
      }
    }
    return true;
  }

  private narrow(from: Cell, stratum: number, cutoff: number, maxLoss: number): boolean {
    const { walk, cost, remaining } = this;
    const { floors } = cost;
    const { lengths } = this.bounds;
    let nextLow = -1;
    let nextHigh = -1;
    let usedLow = from.usedHigh + 1;
    let usedHigh = from.usedLow - 1;
    let sampleLow = from.sampleHigh;
    let sampleHigh = from.sampleLow;

    walk.start(from, this.graph.layers[stratum + 1]);
    for (let to = walk.next(from); to; to = walk.next(from)) {
      const lastSample = Math.min(from.sampleHigh, to.usedHigh - from.usedLow);
      for (let sample = Math.max(from.sampleLow, to.usedLow - from.usedHigh); sample <= lastSample; sample++) {
        cost.measureFloors(walk.arc, stratum, sample);
        const firstUsed = Math.max(from.usedLow, to.usedLow - sample);
        const lastUsed = Math.min(from.usedHigh, to.usedHigh - sample);
        let isKept = false;
        for (let used = firstUsed; used <= lastUsed; used++) {
          const start = from.base + 2 * used;
          const end = to.base + 2 * (used + sample);
          const fromLow = Math.min(floors[0] + remaining[end], floors[1] + remaining[end + 1]);
          const fromHigh = Math.min(floors[2] + remaining[end], floors[3] + remaining[end + 1]);
          // An arc stands or falls with all four pairs of ends, since a design inside it is a mean of all four.
          if (lengths[start] + fromLow >= cutoff && lengths[start + 1] + fromHigh >= cutoff) continue;
          if (fromLow < remaining[start]) remaining[start] = fromLow;
          if (fromHigh < remaining[start + 1]) remaining[start + 1] = fromHigh;
          usedLow = Math.min(usedLow, used);
          usedHigh = Math.max(usedHigh, used);
          isKept = true;
        }
        if (isKept) {
          if (nextLow < 0) nextLow = to.span.low;
          nextHigh = to.span.high;
          sampleLow = Math.min(sampleLow, sample);
          sampleHigh = Math.max(sampleHigh, sample);
          if (from.isOpen || to.isOpen) this.blame(from, to, stratum, sample, maxLoss);
        }
        if (this.mustStopAfter(lastUsed - firstUsed + 1)) return false;
      }
    }
    from.nextLow = nextLow;
    from.nextHigh = nextHigh;
    from.usedLow = usedLow;
    from.usedHigh = usedHigh;
    from.sampleLow = sampleLow;
    from.sampleHigh = sampleHigh;
    return true;
  }

  /** Marks the spans of the current arc if its floors lie too far below its costs. */
  private blame(from: Cell, to: Cell, stratum: number, sample: number, maxLoss: number): void {
    const { cost } = this;
    const { arc } = this.walk;
    const outer = cost.costAt(arc, OUTER, stratum, sample);
    const inner = cost.costAt(arc, INNER, stratum, sample);
    // Inner ends that make no allowed stratum lose all that the spans add.
    const loss = Math.max(outer - cost.floors[OUTER], (inner < Infinity ? inner : outer) - cost.floors[INNER]);
    if (loss <= maxLoss) return;
    from.isCoarse ||= BLAME_RATIO * arc.startBlame >= arc.endBlame;
    to.isCoarse ||= BLAME_RATIO * arc.endBlame >= arc.startBlame;
  }

  private mustStopAfter(work: number): boolean {
    this.work += work;
    if (this.work < WORK_PER_LOOK) return false;
    this.work = 0;
    return this.clock.isUp();
  }
}
