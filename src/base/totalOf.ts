export function totalOf(lists: readonly Float64Array[]): number {
  return lists.reduce((sum, values) => sum.add(values), new CompensatedSum()).total;
}

/** A sum whose error does not grow with the number of values: what each addition rounds off is kept (Knuth). */
export class CompensatedSum {
  /** The sum of the absolute values. */
  magnitude = 0;
  private sum = 0;
  private lost = 0;

  get value(): number {
    return this.sum + this.lost;
  }

  /**
   * Decimals that cancel on paper, such as 0.1 + 0.2 − 0.3, leave only the error of writing them in binary; a total no
   * larger than that error is 0, or its CV would be a huge number instead of undefined.
   */
  get total(): number {
    return Math.abs(this.value) <= (this.magnitude * Number.EPSILON) / 2 ? 0 : this.value;
  }

  add(values: Float64Array, start = 0, end = values.length): this {
    let { sum, lost, magnitude } = this;
    for (let index = start; index < end; index++) {
      const value = values[index];
      const next = sum + value;
      const taken = next - sum;
      lost += sum - (next - taken) + (value - taken);
      sum = next;
      magnitude += Math.abs(value);
    }
    this.sum = sum;
    this.lost = lost;
    this.magnitude = magnitude;
    return this;
  }
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
