import type { ReactNode } from 'react';

/** Terms and their values. A fact that is null or false does not apply, and is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  const entries = Object.entries(facts).filter(([, value]) => value != null && value !== false);
  return (
    <dl className="facts">
      {entries.map(([term, value]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
