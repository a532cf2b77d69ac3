import type { ReactNode } from 'react';

/** The few figures that head a report, each with a line of detail. */
export function KeyFigures({ figures }: { figures: Record<string, readonly [ReactNode, string]> }) {
  return (
    <dl className="key-figures">
      {Object.entries(figures).map(([term, [value, detail]]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{value}</dd>
          <dd className="hint">{detail}</dd>
        </div>
      ))}
    </dl>
  );
}
