import { quote } from '../../base/index.js';
import { findColumn, fold } from '../frame/findColumn.js';
import { checkShape } from '../limits.js';
import { badInput, setting } from '../messages.js';
import type { DecimalMark } from '../numbers/parseNumber.js';
import { formatList, type ReadOptions } from '../readOptions.js';
import { findSumsInFrame } from '../sums/findSumsInFrame.js';
import type { Table } from '../table/Table.js';
import { finishAside } from '../threads/finishAside.js';
import type { FrameFile, Warning } from '../types.js';
import { nameColumns, type NamedCells } from './nameColumns.js';
import { typeColumns } from './typeColumns.js';
import { columnsForSums, warnOfSums } from './warnOfSums.js';

/** Names and types the columns of a table that holds only units. */
export function toFrame(
  { grid, names, reading }: Required<Table>,
  given: ReadOptions,
  needed: readonly string[] | undefined,
  warnings: Warning[],
): Pick<FrameFile, 'frame' | 'aside'> & { decimal: DecimalMark | null } {
  const { rowCount, placeOf, positionOf } = grid;
  const named = nameColumns(names, grid.columns, warnings);
  if (rowCount === 0 || named.length === 0) {
    throw badInput(null, 'The file has no rows of data. A frame needs a row for each unit.');
  }
  checkShape(rowCount, named.length);
  for (const { cells } of named) cells.padTo(rowCount);

  const options = withExactNames(given, named);
  const isNeeded = (name: string) => needed?.some((other) => fold(other) === fold(name)) ?? true;
  const typing = { options, delimiter: reading.delimiter ?? null, placeOf, positionOf, warnings, isNeeded };
  const { columns, decimal } = typeColumns(named, typing);
  const frame = { rowCount, columns, idColumn: options.idColumn ?? null };

  const searched = columnsForSums(columns, typing);
  const aside = finishAside(frame, searched)?.then(({ digest, sums }) => ({
    digest,
    warnings: warnOfSums(sums, typing),
  }));
  if (!aside) warnings.push(...warnOfSums(findSumsInFrame(frame, searched), typing));
  if (columns.every((column) => column.kind === 'TEXT' && column.notNumberBecause === null)) {
    const advice = `Check the options ${reading.format === 'DELIMITED' ? 'delimiter, headerRow, ' : ''}missing and numberColumns.`;
    warnings.push({
      code: 'NO_NUMBER_COLUMN',
      message: `No column holds numbers, so there is nothing to stratify by. ${advice}`,
    });
  }
  return { frame, decimal, aside };
}

function withExactNames(options: ReadOptions, columns: readonly NamedCells[]): ReadOptions {
  const idColumn =
    options.idColumn &&
    findColumn(columns, options.idColumn, 'idColumn', (names) => setting('idColumn', ...names, '')).name;
  const [numberColumns, textColumns] = (['numberColumns', 'textColumns'] as const).map((option) =>
    (options[option] ?? []).map((name, index, list) => {
      const remediesFor = (names: string[]) =>
        setting(
          option,
          ...names.map((likely) => formatList(list.with(index, likely))),
          formatList(list.toSpliced(index, 1)),
        );
      return findColumn(columns, name, option, remediesFor).name;
    }),
  );
  const both = numberColumns.find((name) => name === idColumn || textColumns.includes(name));
  if (both !== undefined) {
    const message = `numberColumns lists ${quote(both)}, which ${both === idColumn ? 'idColumn' : 'textColumns'} keeps as text. Choose one.`;
    throw badInput(
      'numberColumns',
      message,
      setting('numberColumns', formatList(numberColumns.filter((name) => name !== both))),
      { position: numberColumns.indexOf(both) + 1 },
    );
  }
  return { ...options, idColumn, numberColumns, textColumns };
}
