import { formatCount, InputError, type Labels, quoteSome, totalOf } from '../../base/index.js';
import type { Condition } from '../../request/index.js';
import type { DesignWarning, OutOfScope } from '../types.js';
import { columnOf, type Frame } from './Frame.js';
import { Matcher } from './Matcher.js';

export interface Scope {
  /** 1 for each row that fails a condition. */
  readonly isOut: Uint8Array;
  readonly outOfScope: OutOfScope;
  readonly warnings: readonly DesignWarning[];
}

export function applyScope(frame: Frame, sizes: Float64Array, conditions: readonly Condition[]): Scope {
  const isOut = new Uint8Array(sizes.length);
  const warnings = conditions.flatMap((condition, index): DesignWarning | [] => {
    const unseen = markFailures(columnOf(frame, condition.column, 'scope') as Labels, condition, isOut);
    const some = quoteSome(unseen);
    const message = `Condition ${index + 1} of scope lists ${some}, which no row has. Values are matched as written.`;
    return unseen.length > 0 ? { code: 'UNMATCHED_VALUE', message } : [];
  });

  let [count, sizeOut, sizeIn] = [0, 0, 0];
  for (let row = 0; row < sizes.length; row++) {
    const size = Math.abs(sizes[row]) || 0;
    count += isOut[row];
    if (isOut[row]) sizeOut += size;
    else sizeIn += size;
  }
  if (count > 0 && count === sizes.length) {
    const message = [`None of the ${formatCount(count)} rows meets scope.`, ...warnings.map((it) => it.message)];
    throw new InputError('INFEASIBLE', 'scope', message.join(' '), { rowCount: count });
  }
  return {
    isOut,
    outOfScope: {
      count,
      sizeShare: sizeOut + sizeIn > 0 ? sizeOut / (sizeOut + sizeIn) : null,
      sizeTotal: totalOf([sizes.map((size, row) => (isOut[row] && size) || 0)]),
    },
    warnings,
  };
}

/** Gives the listed values that no row has. */
function markFailures(column: Labels, { oneOf, noneOf, above, upTo }: Condition, isOut: Uint8Array): string[] {
  const [wanted, unwanted] = [oneOf, noneOf].map((list) => list && new Matcher(list, column));
  const hasRange = (above ?? upTo) !== null;
  for (let row = 0; row < isOut.length; row++) {
    const isWanted = wanted?.has(row);
    const isUnwanted = unwanted?.has(row);
    const value = hasRange ? column.at(row) : null;
    const number = typeof value === 'number' ? value : NaN;
    const isInRange = (above === null || number > above) && (upTo === null || number <= upTo);
    if (isWanted === false || isUnwanted || !isInRange) isOut[row] = 1;
  }
  return [wanted, unwanted].flatMap((matcher) => matcher?.unseen() ?? []);
}
