import type { DatasetFragment } from '../generated/operations.js';
import { formatCount, formatFixed, formatNumber } from '../ui/format.js';
import { PagedTable } from '../ui/PagedTable.js';

export function ColumnTable({ dataset: { columns, idColumn } }: { dataset: DatasetFragment }) {
  return (
    <PagedTable
      label="Columns"
      rows={columns}
      columns={[
        { head: 'Column', isText: true, cell: ({ name }) => name },
        { head: 'Kind', isText: true, cell: ({ name, kind }) => (name === idColumn ? 'id' : kind.toLowerCase()) },
        { head: 'Blank', cell: ({ missingCount }) => formatCount(missingCount) },
        { head: 'Distinct', cell: ({ distinctCount }) => formatCount(distinctCount) },
        { head: 'Least', cell: ({ summary }) => formatNumber(summary?.min) },
        { head: 'Median', cell: ({ summary }) => formatNumber(summary?.median) },
        { head: 'Mean', cell: ({ summary }) => formatNumber(summary?.mean) },
        { head: 'Greatest', cell: ({ summary }) => formatNumber(summary?.max) },
        { head: 'Skewness', cell: ({ summary }) => formatFixed(summary?.skewness) },
      ]}
    />
  );
}
