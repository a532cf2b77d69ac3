import type { Design } from '../../solver/index.js';
import { snakeCase } from '../database/snakeCase.js';
import { toJsonText } from '../database/toJson.js';

/** Few enough that writing them does not hold up the event loop. */
const BATCH_ROWS = 1000;

export interface DesignRows {
  /** What goes into the run's own row. */
  readonly whole: Omit<Design, 'strata' | 'domains' | 'targets'>;
  /** Each is a JSON list, in UTF-8, of one table's rows, without their run's id. */
  readonly batches: readonly { readonly table: string; readonly rows: Uint8Array }[];
}

/** A design as it is stored. The thread that found it calls this, since bytes cross to another much faster than objects. */
export function toDesignRows({ strata, domains, targets, ...whole }: Design): DesignRows {
  const parts: Record<string, readonly object[]> = {
    strata,
    domains: domains.map((domain) => ({ ...domain, strata: undefined })),
    limits: targets,
  };
  const batches = Object.entries(parts).flatMap(([table, all]) =>
    Array.from({ length: Math.ceil(all.length / BATCH_ROWS) }, (_, batch) => {
      const start = batch * BATCH_ROWS;
      const own = all.slice(start, start + BATCH_ROWS);
      const text = toJsonText(own.map((part, at) => toRow(part, { position: start + at })));
      return { table, rows: new TextEncoder().encode(text) };
    }),
  );
  return { whole, batches };
}

/** Adds the fields to a row, under the table's names for them. JSON leaves out those that are null. */
export function toRow(fields: object, row: Record<string, unknown> = {}): object {
  for (const name of Object.keys(fields)) row[snakeCase(name)] = (fields as typeof row)[name] ?? undefined;
  return row;
}
