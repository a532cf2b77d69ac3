import type { MovementFragment, PlaceFragment } from '../generated/operations.js';
import { formatCount } from '../ui/format.js';
import { PagedTable } from '../ui/PagedTable.js';
import { Section } from '../ui/Section.js';
import { Table } from '../ui/Table.js';

interface Move {
  from: string;
  to: string;
  count: number;
}

export function Movement({ movement }: { movement: MovementFragment }) {
  const { stayedCount, movedCount, enteredCount, leftCount, transitions } = movement;
  const moves = transitions.map(({ from, to, count }) => ({
    from: nameOf(from) ?? 'Entering',
    to: nameOf(to) ?? 'Leaving',
    count,
  }));
  const hasDomains = transitions.some(({ from, to }) => (from?.domain ?? to?.domain) != null);
  return (
    <Section title="Where the units go">
      <p>
        Staying: {formatCount(stayedCount)}. Moving: {formatCount(movedCount)}. Entering: {formatCount(enteredCount)}.
        Leaving: {formatCount(leftCount)}.
      </p>
      {hasDomains ? <MoveList moves={moves.filter(({ from, to }) => from !== to)} /> : <MoveMatrix moves={moves} />}
    </Section>
  );
}

function nameOf(place: PlaceFragment | null): string | null {
  if (!place) return null;
  const stratum = place.kind === 'CERTAINTY' ? 'Certainty' : `Stratum ${place.number}`;
  return place.domain === null ? stratum : `${place.domain}, ${stratum.toLowerCase()}`;
}

function MoveMatrix({ moves }: { moves: readonly Move[] }) {
  const counts = new Map(moves.map(({ from, to, count }) => [`${from} ${to}`, count]));
  const column = (to: string) => ({
    head: to,
    cell(from: string) {
      const count = formatCount(counts.get(`${from} ${to}`));
      return from === to ? <strong>{count}</strong> : count;
    },
  });
  return (
    <Table
      label="Units by stratum in both runs"
      rows={inOrder(moves.map(({ from }) => from))}
      columns={[
        { head: 'From ↓ to →', isText: true, cell: (from) => <span className="unwrapped">{from}</span> },
        ...inOrder(moves.map(({ to }) => to)).map(column),
      ]}
    />
  );
}

/** Numbered strata first, then the certainty units, then those that enter or leave. */
function inOrder(names: readonly string[]): string[] {
  const rankOf = (name: string) => Number(/\d+/.exec(name)?.[0] ?? Number.MAX_VALUE);
  return [...new Set(names)].sort((a, b) => rankOf(a) - rankOf(b) || a.localeCompare(b));
}

/** With domains a matrix would be vast and nearly empty. */
function MoveList({ moves }: { moves: readonly Move[] }) {
  if (moves.length === 0) return null;
  return (
    <PagedTable
      label="Moves, largest first"
      rows={moves.toSorted((a, b) => b.count - a.count)}
      columns={[
        { head: 'From', isText: true, cell: ({ from }) => from },
        { head: 'To', isText: true, cell: ({ to }) => to },
        { head: 'Units', cell: ({ count }) => formatCount(count) },
      ]}
    />
  );
}
