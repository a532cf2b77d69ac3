/** A row that may be a total. `isPlain` where its label leaves little doubt. */
export interface Candidate {
  readonly row: number;
  readonly label: string;
  readonly isPlain: boolean;
}

/** Published totals are often summed before their parts are rounded. */
const TOLERANCE = 1e-3;

/**
 * The candidates that sum the units passed so far, or those passed since the last total, on a walk down (step 1) or
 * up (step -1) the rows. Each column comes as one array of values for every way to read it.
 */
export function findSums(
  columns: readonly (readonly Float64Array[])[],
  candidates: ReadonlyMap<number, Candidate>,
  step: 1 | -1,
): Set<number> {
  const rowCount = columns.at(0)?.[0].length ?? 0;
  const sums = columns.map((readings) => readings.map((values) => ({ values, all: 0, group: 0 })));
  const everySum = sums.flat();
  const found = new Set<number>();
  let unitCount = 0;
  let groupCount = 0;

  function isSum({ row, isPlain }: Candidate, span: 'all' | 'group', count: number): boolean {
    if (count < (isPlain || found.size > 0 ? 1 : 2)) return false;
    // A year or a region's number is repeated on a subtotal, not summed.
    const amounts = sums.filter(
      ([{ values }]) =>
        Math.abs(values[row]) > 0 && (count === 1 || span === 'all' || values[row] !== values[row - step]),
    );
    const matches = amounts.filter((readings) =>
      readings.some((sum) => Math.abs(sum.values[row] - sum[span]) <= TOLERANCE * Math.abs(sum[span])),
    );
    return 2 * matches.length > amounts.length || (isPlain && span === 'all' && count > 1 && matches.length > 0);
  }

  for (let row = step > 0 ? 0 : rowCount - 1; row >= 0 && row < rowCount; row += step) {
    const candidate = candidates.get(row);
    if (candidate && (isSum(candidate, 'group', groupCount) || isSum(candidate, 'all', unitCount))) {
      found.add(row);
      groupCount = 0;
      for (const sum of everySum) sum.group = 0;
      continue;
    }
    unitCount++;
    groupCount++;
    for (const sum of everySum) {
      sum.all += sum.values[row] || 0;
      sum.group += sum.values[row] || 0;
    }
  }
  return found;
}
