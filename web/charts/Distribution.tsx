import { type ReactNode, useState } from 'react';
import { ONCE, useQuery } from '../api/useQuery.js';
import { Checkbox } from '../forms/fields.js';
import { type DatasetFragment, HistogramDocument, type HistogramFragment } from '../generated/operations.js';
import { counted, formatExact } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { Section } from '../ui/Section.js';
import { Chart } from './Chart.js';
import { type Cuts, plotHistogram } from './plotHistogram.js';

/** Above this, a linear histogram is one bar and a long empty tail. */
const SKEWED = 2;

interface Props {
  dataset: DatasetFragment;
  column: string;
  cuts?: Cuts;
  /** More for the caption. */
  note?: ReactNode;
}

export function Distribution({ dataset, column, cuts = { boundaries: [], takeAllAbove: null }, note }: Props) {
  const summary = dataset.columns.find(({ name }) => name === column)?.summary;
  const [isLog, setLog] = useState((summary?.skewness ?? 0) > SKEWED && (summary?.max ?? 0) > 0);
  const variables = { id: dataset.id, column, scale: isLog ? 'LOGARITHMIC' : 'LINEAR' } as const;
  const query = useQuery(HistogramDocument, variables, { ...ONCE, keepPreviousData: true });

  return (
    <Section
      title={`Distribution of ${column}`}
      className="unbroken"
      tools={<Checkbox name="scale" label="Log scale" checked={isLog} onChange={() => setLog(!isLog)} />}
    >
      <Loaded query={query}>
        {(data) => {
          const histogram = data.dataset?.histogram;
          if (!histogram?.bins.length) return <p className="empty">There is no value that this scale can show.</p>;
          return (
            <figure>
              <Chart label={`Histogram of ${column}`} plot={(width) => plotHistogram(histogram, cuts, width)} />
              <figcaption>
                {note} {describeOmissions(histogram, cuts)}
              </figcaption>
            </figure>
          );
        }}
      </Loaded>
    </Section>
  );
}

function describeOmissions({ scale, nonPositiveCount, missingCount }: HistogramFragment, cuts: Cuts): string {
  const lines = [...cuts.boundaries, cuts.takeAllAbove ?? Infinity];
  const undrawn = scale === 'LOGARITHMIC' ? lines.filter((value) => value <= 0) : [];
  const sentences = [
    nonPositiveCount > 0 &&
      `The log scale has no place for zeros and negatives: the grey bar holds ${counted(nonPositiveCount, 'such unit')}.`,
    undrawn.length > 0 && `Only the linear scale shows a boundary at ${undrawn.map(formatExact).join(' or ')}.`,
    missingCount > 0 && `Not shown: ${counted(missingCount, 'blank row')}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
