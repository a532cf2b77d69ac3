/** The shortest way from the first layer to each node. */
export class ShortestPaths {
  readonly lengths: Float64Array;
  private readonly previous: Int32Array;

  constructor(nodeCount: number) {
    this.lengths = new Float64Array(nodeCount).fill(Infinity).fill(0, 0, 2);
    this.previous = new Int32Array(nodeCount);
  }

  /** To the last layer. */
  get length(): number {
    return this.lengths[this.lengths.length - 2];
  }

  offer(from: number, to: number, cost: number): void {
    const length = this.lengths[from] + cost;
    if (length >= this.lengths[to]) return;
    this.lengths[to] = length;
    this.previous[to] = from;
  }

  /** The nodes of the shortest path to the last layer, whose length must be finite. */
  trace(): number[] {
    const nodes = [this.lengths.length - 2];
    while (nodes[0] > 1) nodes.unshift(this.previous[nodes[0]]);
    return nodes;
  }
}
