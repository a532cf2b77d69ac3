import { z } from 'zod';
import type { Design } from '../../solver/index.js';
import type { Database } from '../database/Database.js';
import type * as rows from '../generated/client.js';
import { groupBy } from '../groupBy.js';
import { isId } from '../isId.js';
import { notFound } from '../ServiceError.js';
import { findDomains, findStrata } from './findDesignParts.js';
import { checkSucceeded } from './getSucceededRun.js';

const figure = z.number().nullable();
const objective = z.object({ variance: z.number(), cv: figure, lowerBound: figure, gap: figure, proven: z.boolean() });

/** What the tables' own types leave open. */
const SHAPE = z.object({
  settings: z.object({ sizeColumn: z.string(), studyColumn: z.string(), domainColumns: z.array(z.string()) }),
  populationSize: z.number(),
  excludedCount: z.number(),
  sampleSize: z.number(),
  variance: z.number(),
  objective,
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  domains: z.array(z.object({ objective })),
});

/** A succeeded run as the database holds it now. Nothing about it is taken on trust. */
export type RunRecord = { readonly row: rows.Run } & (
  { readonly design: Design } | { readonly damagedFields: string[] }
);

export async function readRecord(db: Database, id: string, field: string): Promise<RunRecord> {
  const row = isId(id) ? await db.run.findUnique({ where: { id } }) : null;
  if (!row) throw notFound('run', id, field);
  checkSucceeded(row, field);
  const [strata, domains] = await Promise.all([findStrata(db, [id]), findDomains(db, [id])]);
  const { error } = SHAPE.safeParse({ ...row, domains });
  if (error) return { row, damagedFields: error.issues.map(({ path }) => path.join('.')) };

  const strataOf = groupBy(strata, (stratum) => stratum.domain);
  const withStrata = domains.map((domain) => ({ ...domain, strata: strataOf.get(domain.label) ?? [] }));
  return { row, design: { ...(row as unknown as Design), strata, domains: withStrata } };
}
