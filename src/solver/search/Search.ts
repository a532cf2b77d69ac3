import type { Cuts, Problem } from '../Problem.js';
import { allowedCuts } from './allowedCuts.js';
import type { ArcCost } from './ArcCost.js';
import type { Clock } from './Clock.js';
import { Graph, type Path } from './Graph.js';
import { Sweep } from './Sweep.js';
import { ROUNDING_ERROR, TIE } from './tolerances.js';

/** An arc is refined once it loses this many times one stratum's share of the gap. Less multiplies the cells. */
const LOSS_SHARE = 2;

export type Stop = 'TIME_LIMIT' | 'MEMORY_LIMIT';

export interface SearchResult {
  readonly cuts: Cuts;
  readonly value: number;
  /** No design has a lower value, rounding error included. */
  readonly lowerBound: number;
  /** Null where the search ran to its end. */
  readonly stop: Stop | null;
}

export interface Round {
  readonly sweep: Sweep;
  /** The designs that the round came upon. */
  readonly found: readonly Cuts[];
  /** True where the shortest path over floors ran through single cuts only, so that halving cannot lengthen it. */
  readonly isExact: boolean;
}

/** Branch and bound: the best design so far, a lower bound, and the graph of what might still beat that design. */
export class Search {
  graph: Graph;
  cuts: Cuts;
  value: number;
  bound = 0;
  private stop: Stop | null = null;

  /** Designs that score `ceiling` or more are not looked for. */
  constructor(
    problem: Problem,
    start: Cuts,
    private readonly score: (cuts: Cuts) => number,
    private readonly clock: Clock,
    private readonly ceiling = Infinity,
  ) {
    this.graph = Graph.whole(problem);
    this.cuts = start;
    this.value = score(start);
  }

  /** What a design must score below to be of interest. */
  get cutoff(): number {
    return Math.min(this.value, this.ceiling) * (1 - TIE);
  }

  get isOver(): boolean {
    return this.stop !== null || this.bound >= this.cutoff;
  }

  get result(): SearchResult {
    const lowerBound = Math.min(this.bound, this.cutoff) * (1 - ROUNDING_ERROR);
    return { cuts: this.cuts, value: this.value, lowerBound, stop: this.stop };
  }

  /** Refines until the bound meets the best design, under a cost that is the true score on single cuts. */
  finish(cost: ArcCost): SearchResult {
    for (let round = this.round(cost); round; round = this.round(cost)) {
      // The shortest path is then a design, and was offered: only rounding can part the bound from its score.
      if (round.isExact) this.exhaust();
      else this.graph.refine();
    }
    return this.result;
  }

  /** Raises the bound, improves the design and prunes the graph. Null once the search is over. */
  round(cost: ArcCost): Round | null {
    const { graph, clock } = this;
    if (this.isOver) return null;
    if (graph.isTooLarge) return this.halt('MEMORY_LIMIT');
    const sweep = new Sweep(graph, cost, clock);
    if (clock.isUp() || !sweep.forward()) return this.halt('TIME_LIMIT');

    if (sweep.bounds.length === Infinity) return this.exhaust();
    const shortest = graph.locate(sweep.bounds.trace());
    const found = [nearestDesign(graph.problem, shortest)];
    if (sweep.designs.length < Infinity) found.push(graph.locate(sweep.designs.trace()).cuts);
    for (const cuts of found) this.offer(cuts);
    // What was pruned scored no better than the cutoff, so the bound holds for it too.
    const bound = Math.min(this.cutoff, cost.boundFor(sweep.bounds.length));
    this.bound = Math.max(this.bound, bound);
    clock.gap = this.value > 0 ? 1 - this.result.lowerBound / this.value : 0;
    if (this.bound >= this.cutoff) return null;

    // Halving the shortest path's own cells every round is what guarantees an end.
    for (const cell of shortest.cells) cell.isCoarse = true;
    const maxLoss = (LOSS_SHARE * (this.cutoff - bound)) / graph.problem.strataCount;
    if (!sweep.backward(cost.lengthFor(this.cutoff), maxLoss)) return this.halt('TIME_LIMIT');
    if (graph.isEmpty) return this.exhaust();
    return { sweep, found, isExact: shortest.cells.every((cell) => cell.isSingle) };
  }

  /** Searches the parts of the graph one after the other. `close` must go on until the search is over. */
  branch(parts: readonly Graph[], close: () => void): void {
    const { bound } = this;
    for (const part of parts) {
      [this.graph, this.bound] = [part, bound];
      close();
    }
    // A part's bound says nothing of the parts not yet searched.
    this.bound = this.stop ? bound : this.cutoff;
  }

  /** Ends the search, since the graph holds no design that beats the cutoff. */
  exhaust(): null {
    this.bound = this.cutoff;
    return null;
  }

  private offer(cuts: Cuts): void {
    const value = this.score(cuts);
    if (value < this.value) [this.cuts, this.value] = [cuts, value];
  }

  private halt(stop: Stop): null {
    this.stop = stop;
    return null;
  }
}

/** The floors count a stratum between overlapping cells as the smallest there can be, so it is made that. */
function nearestDesign(problem: Problem, { cells, cuts }: Path): Cuts {
  const overlaps = (layer: number) => layer > 0 && cells[layer].span.low <= cells[layer - 1].span.high;
  return allowedCuts(
    problem,
    cuts.map((cut, layer) => (overlaps(layer) ? 0 : cut)),
  );
}
