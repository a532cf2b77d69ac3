// Figures go through raw SQL. Prisma's `create` and `update` can change the last digit of a Float, and a boundary that
// is off by that much moves a unit to another stratum. Its reads, its Json columns and its raw queries are exact.
import { SOLVER_VERSION } from '../../solver/index.js';
import { copyIn } from '../database/copy.js';
import { type Database, inPlainTransaction } from '../database/Database.js';
import { snakeCase } from '../database/snakeCase.js';
import { toJsonText } from '../database/toJson.js';
import type { Run } from './Run.js';
import type { DesignRows } from './toDesignRows.js';

const HOLD_RUN = "SELECT FROM runs WHERE id = $1 AND attempt = $2 AND status = 'RUNNING' FOR UPDATE";

/** Finishes a run with its design, exactly once: an attempt that has lapsed stores nothing. */
export async function storeDesign(
  db: Database,
  run: Run,
  { whole, batches }: DesignRows,
  solveMilliseconds: number,
): Promise<void> {
  const fields = { ...whole, boundaries: whole.boundaries ?? [], solveMilliseconds };
  const figures = Object.fromEntries(Object.entries(fields).map(([name, value]) => [snakeCase(name), value]));
  const columns = Object.keys(figures).join(', ');
  // Across an upgrade, the key may name another solver than the one that ran.
  const keepsKey = run.solverVersion === SOLVER_VERSION;

  await inPlainTransaction(db, async (client) => {
    const held = await client.query(HOLD_RUN, [run.id, run.attempt]);
    if (held.rowCount === 0) return;
    for (const { target, rows } of batches) await copyIn(client, target, rows);
    // The status changes last, since nothing may be added to a finished run.
    await client.query(
      `UPDATE runs
      SET (${columns}) = (SELECT ${columns} FROM json_populate_record(NULL::runs, $2)),
        status = 'SUCCEEDED', finished_at = now(), solver_version = $3, cache_key = CASE WHEN $4 THEN cache_key END
      WHERE id = $1`,
      [run.id, toJsonText(figures), SOLVER_VERSION, keepsKey],
    );
  });
}
