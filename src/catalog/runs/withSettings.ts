import type { Database } from '../database/Database.js';
import type * as rows from '../generated/client.js';

/** Completes runs that were read without their settings, which can list a million ids. Prisma would parse them at once. */
export async function withSettings<Row extends { readonly id: string }>(
  db: Database,
  runs: readonly Row[],
): Promise<(Row & Pick<rows.Run, 'settings'>)[]> {
  if (runs.length === 0) return [];
  const found = await db.pool.query<{ id: string; text: string }>(
    'SELECT id, settings::text AS text FROM runs WHERE id = ANY ($1)',
    [runs.map(({ id }) => id)],
  );
  const settings = new Map<string, rows.Run['settings']>();
  for (const { id, text } of found.rows) settings.set(id, (await db.parseJson(text)) as rows.Run['settings']);
  return runs.map((run) => ({ ...run, settings: settings.get(run.id) ?? null }));
}
