import { type Domain, InputError, type Objective, type Stratum } from '../../solver/index.js';
import type { Database } from '../database/Database.js';

/** A page of runs with many domains each could otherwise fill the memory. One run's strata always load. */
const MAX_STRATA_OF_MANY_RUNS = 100_000;

export type StoredStratum = Stratum & { readonly runId: string };
export type StoredDomain = Omit<Domain, 'strata'> & { readonly runId: string };

/** Each run's strata come in the order of its design. */
export async function findStrata(db: Database, runIds: readonly string[]): Promise<StoredStratum[]> {
  return checkCount(await db.stratum.findMany(partsOf(runIds)), runIds);
}

export async function findDomains(db: Database, runIds: readonly string[]): Promise<StoredDomain[]> {
  const rows = checkCount(await db.domain.findMany(partsOf(runIds)), runIds);
  return rows.map((row) => ({ ...row, objective: row.objective as unknown as Objective }));
}

function partsOf(runIds: readonly string[]) {
  return {
    where: { runId: { in: [...runIds] } },
    orderBy: [{ runId: 'asc' as const }, { position: 'asc' as const }],
    omit: { position: true as const },
    take: runIds.length > 1 ? MAX_STRATA_OF_MANY_RUNS + 1 : undefined,
  };
}

function checkCount<Row>(rows: Row[], runIds: readonly string[]): Row[] {
  if (runIds.length === 1 || rows.length <= MAX_STRATA_OF_MANY_RUNS) return rows;
  const message = `These runs have over ${MAX_STRATA_OF_MANY_RUNS} strata together. Ask for fewer runs a page.`;
  throw new InputError('LIMIT_EXCEEDED', 'first', message);
}
