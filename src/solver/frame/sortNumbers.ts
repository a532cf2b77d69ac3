/** Insertion sort finishes stretches up to this long. */
const SHORT = 24;
/** Below this many values, one table of all leading bits costs more than the values do. */
const FEW = 4096;
/** Which 16-bit quarter of a double holds its sign and exponent on this machine. */
const TOP_QUARTER = new Uint16Array(Float64Array.of(1).buffer)[0] === 0 ? 3 : 0;

/**
 * Sorts finite numbers into a new array, in linear time. Minus zero becomes zero.
 *
 * One radix pass on the sign, the exponent and the leading bits leaves buckets that fit the processor's cache and
 * are nearly uniform whatever the skew. Each is then spread by value over as many slots as it has members.
 */
export function sortNumbers(values: Float64Array): Float64Array {
  return new DistributionSort(values, null).keys;
}

/** As `sortNumbers`, carrying a second number along, which also orders equal keys. */
export function sortPairs(keys: Float64Array, carried: Float64Array): [Float64Array, Float64Array] {
  const sorted = new DistributionSort(keys, carried);
  return [sorted.keys, sorted.carried];
}

class DistributionSort {
  readonly keys: Float64Array;
  readonly carried: Float64Array;
  private readonly paired: boolean;
  private spareKeys = new Float64Array(0);
  private spareCarried = new Float64Array(0);
  private slotStarts = new Int32Array(0);
  /** Stretches, as start and end, that are in their place but not yet in order within. */
  private readonly pending: number[] = [];

  constructor(keys: Float64Array, carried: Float64Array | null) {
    this.paired = carried !== null;
    this.keys = new Float64Array(keys.length);
    this.carried = new Float64Array(carried?.length ?? 0);
    this.splitByLeadingBits(keys, carried ?? this.carried);
    while (this.pending.length > 0) {
      const end = this.pending.pop() ?? 0;
      this.spread(this.pending.pop() ?? 0, end);
    }
    if (this.paired) insertPairs(this.keys, this.carried);
    else insertKeys(this.keys);
  }

  private splitByLeadingBits(source: Float64Array, sourceCarried: Float64Array): void {
    const { keys, carried, paired } = this;
    const quarters = new Uint16Array(source.buffer, source.byteOffset, 4 * source.length);
    const dropped = source.length < FEW ? 6 : 0;
    const starts = new Int32Array(0x10000 >> dropped);
    for (let index = 0; index < source.length; index++) starts[rank(quarters[4 * index + TOP_QUARTER], dropped)]++;
    this.countsToStarts(starts, starts.length, 0);
    for (let index = 0; index < source.length; index++) {
      const place = starts[rank(quarters[4 * index + TOP_QUARTER], dropped)]++;
      keys[place] = source[index] + 0;
      if (paired) carried[place] = sourceCarried[index] + 0;
    }
  }

  /** Each slot is at most 1/SHORT of the stretch's range, so a value is spread only a few times. */
  private spread(start: number, end: number): void {
    const { keys, carried, paired } = this;
    let least = keys[start];
    let most = least;
    for (let index = start + 1; index < end; index++) {
      const key = keys[index];
      if (key < least) least = key;
      if (key > most) most = key;
    }
    if (least === most) {
      if (paired) sortInPlace(carried.subarray(start, end));
      return;
    }

    const count = end - start;
    this.reserve(count);
    const { spareKeys, spareCarried, slotStarts } = this;
    const range = most - least;
    const lastSlot = count - 1;
    spareKeys.set(keys.subarray(start, end));
    if (paired) spareCarried.set(carried.subarray(start, end));
    slotStarts.fill(0, 0, count);
    for (let index = 0; index < count; index++) slotStarts[(((spareKeys[index] - least) / range) * lastSlot) | 0]++;
    this.countsToStarts(slotStarts, count, start);
    for (let index = 0; index < count; index++) {
      const key = spareKeys[index];
      const place = slotStarts[(((key - least) / range) * lastSlot) | 0]++;
      keys[place] = key;
      if (paired) carried[place] = spareCarried[index];
    }
  }

  /** Also notes the slots that are too full to leave to insertion. */
  private countsToStarts(slots: Int32Array, slotCount: number, firstStart: number): void {
    let start = firstStart;
    for (let slot = 0; slot < slotCount; slot++) {
      const count = slots[slot];
      slots[slot] = start;
      if (count > SHORT) this.pending.push(start, start + count);
      start += count;
    }
  }

  private reserve(count: number): void {
    if (count <= this.spareKeys.length) return;
    const size = Math.min(2 * count, this.keys.length);
    this.spareKeys = new Float64Array(size);
    this.spareCarried = new Float64Array(this.paired ? size : 0);
    this.slotStarts = new Int32Array(size);
  }
}

/** Turns sign and magnitude into a rank that rises with the value. Both zeros get the same. */
function rank(topBits: number, dropped: number): number {
  const magnitude = (topBits & 0x7fff) >> dropped;
  return (0x8000 >> dropped) + (topBits < 0x8000 ? magnitude : -magnitude);
}

function sortInPlace(values: Float64Array): void {
  if (values.length < FEW) values.sort();
  else values.set(sortNumbers(values));
}

function insertKeys(keys: Float64Array): void {
  for (let index = 1; index < keys.length; index++) {
    const key = keys[index];
    let place = index;
    for (; place > 0 && keys[place - 1] > key; place--) keys[place] = keys[place - 1];
    keys[place] = key;
  }
}

function insertPairs(keys: Float64Array, carried: Float64Array): void {
  for (let index = 1; index < keys.length; index++) {
    const key = keys[index];
    const value = carried[index];
    let place = index;
    for (; place > 0 && (keys[place - 1] > key || (keys[place - 1] === key && carried[place - 1] > value)); place--) {
      keys[place] = keys[place - 1];
      carried[place] = carried[place - 1];
    }
    keys[place] = key;
    carried[place] = value;
  }
}
