/**
 * A compensated sum. Decimals that cancel on paper, such as 0.1 + 0.2 − 0.3, leave only the error of writing them
 * in binary; a total no larger than that error is 0, or its CV would be a huge number instead of undefined.
 */
export function totalOf(lists: readonly Float64Array[]): number {
  let sum = 0;
  let lost = 0;
  let magnitude = 0;
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const next = sum + value;
      const taken = next - sum;
      lost += sum - (next - taken) + (value - taken);
      sum = next;
      magnitude += Math.abs(value);
    }
  }
  return Math.abs(sum + lost) <= (magnitude * Number.EPSILON) / 2 ? 0 : sum + lost;
}
