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
    return this.lengths[this.lengths.length - 1];
  }

  /** Offers the four arcs from the two nodes at `from` to the two at `to`. */
  extend(from: number, to: number, costs: Float64Array): void {
    const { lengths, previous } = this;
    for (let end = 0; end < 2; end++) {
      const viaLow = lengths[from] + costs[end];
      const viaHigh = lengths[from + 1] + costs[2 + end];
      if (viaLow < lengths[to + end] || viaHigh < lengths[to + end]) {
        lengths[to + end] = viaHigh < viaLow ? viaHigh : viaLow;
        previous[to + end] = viaHigh < viaLow ? from + 1 : from;
      }
    }
  }

  /** The nodes of the shortest path to the last layer, whose length must be finite. */
  trace(): number[] {
    const nodes = [this.lengths.length - 1];
    while (nodes[0] > 1) nodes.unshift(this.previous[nodes[0]]);
    return nodes;
  }
}
