/** A row that may be a total. `isPlain` where its label leaves little doubt. */
export interface Candidate {
  readonly row: number;
  readonly label: string;
  readonly isPlain: boolean;
  /** A mean or a count is neither a sum nor a part of one. */
  readonly isStatistic: boolean;
}

/** Published totals are often summed before their parts are rounded. */
const TOLERANCE = 1e-3;

/** A column's values, once for each way to read it. */
type Readings = readonly Float64Array[];

/** The candidates that are sums of other rows, whether they stand below those rows or above them. */
export function findSums(columns: readonly Readings[], candidates: ReadonlyMap<number, Candidate>): Set<number> {
  const lastRow = (columns.at(0)?.[0].length ?? 0) - 1;
  let footerStart = lastRow;
  while (candidates.has(footerStart) && candidates.get(footerStart - 1)?.isPlain) footerStart--;
  const atEnds = new Map([...candidates].filter(([row]) => row === 0 || row >= footerStart));
  const plainCount = [...candidates.values()].filter(({ isPlain }) => isPlain).length;
  for (const step of [1, -1] as const) {
    const found = walk(columns, candidates, step);
    // Where "Total" is a category or "All Saints" a name, the odd row equals a sum by chance.
    const isPattern = 2 * found.size >= plainCount && (found.size > 1 || plainCount > 0);
    const sums = isPattern ? found : walk(columns, atEnds, step);
    if (sums.size > 0) return sums;
  }
  return new Set();
}

/** Goes down (step 1) or up (step -1) the rows, for sums of all units so far or of those since the last sum. */
function walk(columns: readonly Readings[], candidates: ReadonlyMap<number, Candidate>, step: 1 | -1): Set<number> {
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
    if (candidate?.isStatistic) continue;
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
