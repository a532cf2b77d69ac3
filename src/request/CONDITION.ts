import { refuse } from '../base/index.js';
import { sortedSet } from './checks.js';
import type { Fields, Settled, Shape } from './Field.js';

const VALUES = {
  type: 'label',
  isList: true,
  isLong: true,
  holdsSecrets: true,
  role: 'READER',
  check: sortedSet,
} as const;

const FIELDS = {
  column: {
    type: 'text',
    isRequired: true,
    column: ({ above, upTo }: { above?: unknown; upTo?: unknown }) => ((above ?? upTo) == null ? 'LABELS' : 'NUMBERS'),
    description: 'Any column. `above` and `upTo` need one of numbers.',
  },
  oneOf: {
    ...VALUES,
    label: 'Is one of',
    description: 'The value is one of these. Texts are matched as written, and numbers by value.',
  },
  noneOf: { ...VALUES, label: 'Is none of', description: 'The value is none of these.' },
  above: { type: 'number', label: 'Is above', description: 'The value is greater than this.' },
  upTo: { type: 'number', label: 'Is at most', description: 'The value is at most this.' },
} as const satisfies Fields;

/** What a row must meet to be in the population. A blank meets only `noneOf`. */
export type Condition<Column = string> = Settled<typeof FIELDS, Column>;

export const CONDITION = {
  names: ['Condition', 'ConditionInput'],
  description:
    'What a row must meet to be in the population: all the fields that are given. A blank meets only `noneOf`.',
  fields: FIELDS,
  nameOf: (_: unknown, position: number) => `Condition ${position}`,
  settle(condition: Condition): Condition {
    const { oneOf, above, upTo } = condition;
    const noneOf = condition.noneOf?.length ? condition.noneOf : null;
    if (oneOf?.length === 0) throw refuse('oneOf', 'oneOf is empty, so no row could meet it.');
    if ((oneOf ?? noneOf ?? above ?? upTo) === null) throw refuse('column', 'Give oneOf, noneOf, above or upTo.');
    if ((above ?? -Infinity) >= (upTo ?? Infinity)) throw refuse('upTo', 'upTo must be greater than above.');
    return { ...condition, noneOf };
  },
} as const satisfies Shape;
