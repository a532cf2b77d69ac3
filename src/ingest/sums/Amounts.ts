import type { NumberReader } from '../numbers/NumberReader.js';

export const SAMPLE_SIZE = 300;

/** A column of numbers, and what it takes to judge a sum of them. */
export class Amounts {
  readonly hasNegatives: boolean;
  private readonly sampled: number[] = [];
  // Most columns never come near a sum, so these are worked out on first use.
  private foundGrain: number | undefined;
  /** What many of the sampled values are multiples of, as where most people report thousands. */
  private heap: number | undefined;
  private frequencies: Map<number, number> | undefined;

  /** `sample` has rows from all over the column. With a `reader`, the `values` are filled in as they are asked for. */
  constructor(
    readonly column: number,
    readonly values: Float64Array,
    sample: readonly number[],
    private readonly reader: NumberReader | null = null,
  ) {
    const step = Math.ceil(sample.length / SAMPLE_SIZE);
    for (let index = 0; index < sample.length; index += step) this.sampled.push(this.at(sample[index]) || 0);
    this.hasNegatives = reader?.mayBeNegative() ?? this.sampled.some((value) => value < 0);
  }

  /** What nearly all sampled values are multiples of. */
  get grain(): number {
    return (this.foundGrain ??= Math.max(this.sampled.reduce(commonGrain, 0), findSpacing(this.sampled)));
  }

  /** NaN for a blank. */
  at(row: number): number {
    const value = this.values[row];
    return value === 0 && this.reader ? (this.values[row] = this.reader.at(row)) : value;
  }

  /** About how likely a unit is to have this very value by chance. */
  chanceOf(value: number): number {
    const others = ((this.frequencies ??= countEach(this.sampled)).get(value) ?? 0) - 1;
    const heap = (this.heap ??= findHeap(this.sampled.filter(Boolean)));
    const grain = value % heap === 0 ? Math.max(heap, this.grain) : this.grain;
    return value === 0 ? 1 : Math.min(1, Math.max(grain / Math.abs(value), others / this.sampled.length, 1e-9));
  }
}

/** Whether a row has a value other than zero that could tell anything, unlike a year that most rows share. */
export function hasWeight(amounts: readonly Amounts[], row: number): boolean {
  return amounts.some((column) => Boolean(column.at(row)) && column.chanceOf(column.at(row)) < 0.5);
}

function countEach(values: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Fewer values show no habit. */
const LEAST_DISTINCT = 30;

function findHeap(values: readonly number[]): number {
  let heap = 0;
  for (let power = 1; values.length >= LEAST_DISTINCT; power *= 10) {
    const isCommon = (step: number) => 3 * values.filter((value) => value % step === 0).length > values.length;
    if (!isCommon(power)) break;
    heap = isCommon(5 * power) ? 5 * power : power;
  }
  return heap;
}

/** Whole hectares that are given in acres lie on a grid that their decimals hide. This gives its spacing, or 0. */
function findSpacing(sampled: readonly number[]): number {
  const values = new Float64Array(sampled).sort();
  const gaps = new Float64Array(values.length);
  let count = Math.min(1, values.length);
  for (let at = 1; at < values.length; at++) {
    if (values[at] === values[count - 1]) continue;
    gaps[count - 1] = values[at] - values[count - 1];
    values[count++] = values[at];
  }
  if (count < LEAST_DISTINCT) return 0;
  gaps.subarray(0, count - 1).sort();
  const fits = (gap: number) => {
    let mayFit = count;
    for (let at = 0; at < count && mayFit > 0.8 * count; at++) {
      if (!(Math.abs(values[at] / gap - Math.round(values[at] / gap)) < 0.05)) mayFit--;
    }
    return mayFit > 0.8 * count;
  };
  return [gaps[Math.floor((count - 1) / 10)], gaps[0]].find(fits) ?? 0;
}

/** The greatest common divisor, to four decimals. */
export function commonGrain(grain: number, value: number): number {
  let divisor = Math.round(1e4 * grain);
  let rest = Math.round(1e4 * Math.abs(value));
  if (rest >= 2 ** 53) rest %= 2 ** 53;
  // Most values are multiples of the grain so far, and a division shows that faster than a remainder.
  if (Math.round(rest / divisor) * divisor === rest) rest = 0;
  while (rest > 0) {
    const next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  return divisor / 1e4;
}

/** As close as adding in another order leaves two sums. */
export function isClose(value: number, sum: number): boolean {
  return Math.abs(value - sum) <= 1e-9 * (Math.abs(value) || 1000);
}
