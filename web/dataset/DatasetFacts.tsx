import type { DatasetFragment } from '../generated/operations.js';
import { Facts } from '../ui/Facts.js';
import { formatCount, formatStamp } from '../ui/format.js';
import { DatasetLink } from '../ui/links.js';
import { ReadingFacts } from './ReadingFacts.js';

export function DatasetFacts({ dataset }: { dataset: DatasetFragment }) {
  return (
    <div>
      <Facts
        facts={{
          Dataset: <DatasetLink dataset={dataset} />,
          Description: dataset.description,
          'Digest (SHA-256)': <span className="id">{dataset.digest}</span>,
          Rows: formatCount(dataset.rowCount),
          'Id column': dataset.idColumn ?? 'None: units go by their row numbers',
          Stored: formatStamp(dataset),
        }}
      />
      {dataset.reading && <ReadingFacts reading={dataset.reading} />}
    </div>
  );
}
