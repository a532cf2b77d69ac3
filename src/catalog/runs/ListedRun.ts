import { LRUCache } from 'lru-cache';
import { OPTIONS, optionsWhere, type RunSettings, type With } from '../../request/index.js';
import type { Database } from '../database/Database.js';
import type * as rows from '../generated/client.js';
import { type Run, toRun } from './Run.js';

/** The settings that are lists of any length, each `@long` in the schema. All that can quote a unit are among them. */
export const LONG_SETTINGS = optionsWhere(({ isLong }) => isLong).map(([name]) => name) as LongSetting[];

export type LongSetting = keyof With<typeof OPTIONS, { isLong: true }>;

/** What a list of runs does not read. A run by domains can have thousands of warnings and of curves. */
export const UNLISTED = { settings: true, warnings: true, fits: true } as const;

/** A run as a list of runs gives it: the warnings may be missing, and each long setting may be just its length. */
export interface ListedRun extends Omit<Run, keyof typeof UNLISTED> {
  readonly warnings?: Run['warnings'];
  readonly settings: Omit<RunSettings, LongSetting> & { readonly [Key in LongSetting]: RunSettings[Key] | number };
}

const SHORT_SETTINGS = `
  SELECT id, (
    SELECT jsonb_object_agg(key, CASE
      WHEN key = ANY ($2) AND jsonb_typeof(value) = 'array' THEN to_jsonb(jsonb_array_length(value)) ELSE value
    END)
    FROM jsonb_each(settings)
  ) AS settings
  FROM runs WHERE id = ANY ($1)`;

/** Settings never change, and PostgreSQL must unpack all of a run's to give any one. */
const shortSettings = new LRUCache<string, object>({ max: 10_000 });

/** Completes rows that were read without the `UNLISTED`. */
export async function toListedRuns(
  db: Database,
  runs: readonly Omit<rows.Run, keyof typeof UNLISTED>[],
): Promise<ListedRun[]> {
  const known = new Map(runs.map(({ id }) => [id, shortSettings.get(id)]));
  const missing = [...known.keys()].filter((id) => !known.get(id));
  if (missing.length > 0) {
    const found = await db.pool.query<{ id: string; settings: object }>(SHORT_SETTINGS, [missing, LONG_SETTINGS]);
    for (const { id, settings } of found.rows) {
      known.set(id, settings);
      shortSettings.set(id, settings);
    }
  }
  return runs.map((run) => toRun({ ...run, settings: known.get(run.id) } as rows.Run));
}

export function isWhole(run: ListedRun): run is Run {
  return run.warnings !== undefined;
}

/** One long setting of each of these runs. */
export function findLongSettings(
  db: Database,
  wanted: readonly { runId: string; key: LongSetting }[],
): Promise<unknown[][]> {
  const keys = wanted.map(({ key }) => key);
  return selectEach(
    db,
    'settings -> key',
    wanted.map(({ runId }) => runId),
    keys,
  );
}

export function countWarnings(db: Database, runIds: readonly string[]): Promise<number[]> {
  return selectEach(db, 'jsonb_array_length(warnings)', runIds);
}

export function findWarnings(db: Database, runIds: readonly string[]): Promise<Run['warnings'][]> {
  return selectEach(db, 'warnings', runIds);
}

/** `keys`, one for each run, are `key` to the expression. */
async function selectEach<Value>(
  db: Database,
  expression: string,
  runIds: readonly string[],
  keys: readonly string[] = [],
): Promise<Value[]> {
  const { rows } = await db.pool.query<{ text: string | null }>(
    `SELECT (${expression})::text AS text
     FROM unnest($1::uuid[], $2::text[]) WITH ORDINALITY AS wanted (id, key, place) JOIN runs USING (id)
     ORDER BY place`,
    [runIds, keys],
  );
  const values: Value[] = [];
  for (const { text } of rows) values.push((await db.parseJson(text ?? 'null')) as Value);
  return values;
}
