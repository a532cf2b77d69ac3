/** The shortest way from node 0 to each node. */
export class ShortestPaths {
  readonly lengths: number[];
  private readonly previous: number[];

  constructor(nodeCount: number) {
    this.lengths = unreached(nodeCount);
    this.lengths[0] = 0;
    this.previous = new Array<number>(nodeCount);
  }

  /** Offers `count` arcs of one cost, side by side: from `from` to `to`, from `from + 1` to `to + 1`, and so on. */
  offer(from: number, to: number, count: number, cost: number): void {
    const { lengths, previous } = this;
    for (let step = 0; step < count; step++) {
      const length = lengths[from + step] + cost;
      if (length < lengths[to + step]) {
        lengths[to + step] = length;
        previous[to + step] = from + step;
      }
    }
  }

  /** The same from two nodes, `apart` from each other, to each one. */
  offerFromBoth(from: number, apart: number, to: number, count: number, cost: number, otherCost: number): void {
    const { lengths, previous } = this;
    for (let step = 0; step < count; step++) {
      const length = lengths[from + step] + cost;
      const other = lengths[from + apart + step] + otherCost;
      const least = other < length ? other : length;
      if (least < lengths[to + step]) {
        lengths[to + step] = least;
        previous[to + step] = from + step + (other < length ? apart : 0);
      }
    }
  }

  /** The nodes of the shortest path to this one, whose length must be finite. */
  trace(last: number): number[] {
    const nodes = [last];
    for (let node = last; node > 0;) nodes.push((node = this.previous[node]));
    return nodes.reverse();
  }
}

/** A plain array, since a search makes thousands of short ones, and a typed one is slow to make. */
export function unreached(nodeCount: number): number[] {
  const lengths = new Array<number>(nodeCount);
  for (let node = 0; node < nodeCount; node++) lengths[node] = Infinity;
  return lengths;
}
