import type { Allocation, RunSettings } from '../../request/index.js';
import { type AnnotationFilter, hasAnnotation } from '../annotations/findAnnotations.js';
import type { Database } from '../database/Database.js';
import { escapeLike } from '../database/escapeLike.js';
import type { Prisma } from '../generated/client.js';
import { idsStartingWith, isId } from '../isId.js';
import { cursorOfPlace, newestFirst, type Page, type PageRequest, toPage } from '../paging.js';
import { notFound } from '../ServiceError.js';
import { type ListedRun, toListedRuns, UNLISTED } from './ListedRun.js';
import { type Run, type RunStatus, toRun } from './Run.js';
import { withSettings } from './withSettings.js';

export interface RunFilter extends AnnotationFilter {
  readonly search?: string | null;
  readonly datasetId?: string | null;
  readonly datasetName?: string | null;
  readonly strataCount?: number | null;
  readonly sampleSize?: number | null;
  readonly allocation?: Allocation | null;
  readonly status?: RunStatus | null;
  readonly createdAfter?: Date | null;
  readonly createdBefore?: Date | null;
}

export async function findRuns(db: Database, ids: readonly string[]): Promise<Run[]> {
  const rows = await db.run.findMany({ where: { id: { in: ids.filter(isId) } }, omit: { settings: true } });
  return (await withSettings(db, rows)).map(toRun);
}

/** `field` is the input to blame if there is no such run. */
export async function getRun(db: Database, id: string, field: string): Promise<Run> {
  const run = (await findRuns(db, [id])).at(0);
  if (!run) throw notFound('run', id, field);
  return run;
}

/** For a caller that has the run's settings, whose lists may be long. The run gets that very object. */
export async function getRunWith(db: Pick<Database, 'run'>, id: string, settings: RunSettings): Promise<Run> {
  const row = await db.run.findUniqueOrThrow({ where: { id }, omit: { settings: true } });
  return { ...toRun({ ...row, settings: settings as object }), settings };
}

export async function listRuns(db: Database, filter: RunFilter, request: PageRequest): Promise<Page<ListedRun>> {
  const where = await whereOf(db, filter);
  const rows = await db.run.findMany({ ...newestFirst(where, request), omit: UNLISTED });
  return toPage(await toListedRuns(db, rows), request, cursorOfPlace, () => db.run.count({ where }));
}

export function countRuns(db: Pick<Database, 'run'>, status: RunStatus): Promise<number> {
  return db.run.count({ where: { status } });
}

async function whereOf(db: Database, filter: RunFilter): Promise<Prisma.RunWhereInput> {
  const { sampleSize } = filter;
  const datasetIds = await datasetIdsOf(db, filter);
  const search = filter.search?.trim();
  return {
    AND: search ? await matching(db, search) : undefined,
    datasetId: datasetIds && { in: datasetIds },
    strataCount: filter.strataCount ?? undefined,
    allocation: filter.allocation ?? undefined,
    status: filter.status ?? undefined,
    createdAt: { gte: filter.createdAfter ?? undefined, lt: filter.createdBefore ?? undefined },
    annotations: hasAnnotation(filter),
    OR: sampleSize == null ? undefined : [{ sampleSize }, { requestedSampleSize: sampleSize }],
  };
}

async function matching(db: Database, search: string): Promise<Prisma.RunWhereInput> {
  const where = { name: { contains: escapeLike(search), mode: 'insensitive' } } as const;
  const datasets = await db.dataset.findMany({ where, select: { id: true } });
  const onDataset = { datasetId: { in: datasets.map(({ id }) => id) } };
  const id = idsStartingWith(search);
  return id ? { OR: [onDataset, { id }] } : onDataset;
}

/** Ids in place of a join let the planner see how many runs match, and so choose the right index. */
async function datasetIdsOf(db: Database, { datasetId, datasetName }: RunFilter): Promise<string[] | undefined> {
  const ids = datasetId == null ? undefined : [datasetId].filter(isId);
  if (datasetName == null) return ids;
  const where = { name: datasetName.trim(), id: ids && { in: ids } };
  return (await db.dataset.findMany({ where, select: { id: true } })).map(({ id }) => id);
}

/** The runs that extend any of these, oldest first. */
export async function findExtensions(db: Database, runIds: string[]): Promise<ListedRun[]> {
  const found = await db.pool.query<{ id: string }>(
    "SELECT id FROM runs WHERE settings ->> 'extendsRun' IS NOT NULL AND settings ->> 'extendsRun' = ANY ($1)",
    [runIds],
  );
  const where = { id: { in: found.rows.map(({ id }) => id) } };
  return toListedRuns(db, await db.run.findMany({ where, orderBy: { createdAt: 'asc' }, omit: UNLISTED }));
}
