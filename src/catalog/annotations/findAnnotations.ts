import type { Database } from '../database/Database.js';
import { escapeLike } from '../database/escapeLike.js';
import type { Annotation, Prisma } from '../generated/client.js';

export interface AnnotationFilter {
  readonly label?: string | null;
  readonly annotatedAfter?: Date | null;
  readonly annotatedBefore?: Date | null;
}

/** Each run's come oldest first. */
export function findAnnotations(db: Database, runIds: string[]): Promise<Annotation[]> {
  return db.annotation.findMany({ where: { runId: { in: runIds } }, orderBy: { position: 'asc' } });
}

/** The condition on a run that one of its annotations fits the whole filter. None for an empty filter. */
export function hasAnnotation(filter: AnnotationFilter): Prisma.AnnotationListRelationFilter | undefined {
  const { label, annotatedAfter, annotatedBefore } = filter;
  if (label == null && !annotatedAfter && !annotatedBefore) return undefined;
  return {
    some: {
      label: label == null ? undefined : { equals: escapeLike(label.trim()), mode: 'insensitive' },
      createdAt: { gte: annotatedAfter ?? undefined, lt: annotatedBefore ?? undefined },
    },
  };
}
