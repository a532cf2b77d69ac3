import type { ReadingFragment } from '../generated/operations.js';
import { Facts } from '../ui/Facts.js';
import { formatCount } from '../ui/format.js';
import { FORMATS } from '../ui/names.js';

const MARKS: Partial<Record<string, string>> = {
  ',': 'Comma',
  '.': 'Point',
  ';': 'Semicolon',
  '\t': 'Tab',
  ' ': 'Space',
  '': 'None',
};

export function ReadingFacts({ reading }: { reading: ReadingFragment }) {
  const { format, gzipped, encoding, sheet, delimiter, decimal, headerRow, skippedRows } = reading;
  const hasRows = format === 'DELIMITED' || format === 'XLSX';
  return (
    <Facts
      facts={{
        'Read as': [FORMATS[format], encoding, gzipped && 'gzipped'].filter(Boolean).join(', '),
        Sheet: sheet,
        Delimiter: delimiter !== null && (MARKS[delimiter] ?? delimiter),
        'Decimal mark': decimal !== null && (MARKS[decimal] ?? decimal),
        'Header row': hasRows && (headerRow ?? 'None'),
        'Rows skipped': (hasRows || skippedRows > 0) && formatCount(skippedRows),
      }}
    />
  );
}
