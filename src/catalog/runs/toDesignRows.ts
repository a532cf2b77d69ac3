import type { Design } from '../../solver/index.js';
import { snakeCase } from '../database/snakeCase.js';
import { toJsonText } from '../database/toJson.js';

/** Few enough that writing them does not hold up the event loop. */
const BATCH_ROWS = 1000;

const NULL = '\\N';
/** PostgreSQL has no text with a NUL. */
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r', '\0': '\uFFFD' };

export interface DesignRows {
  /** What goes into the run's own row. */
  readonly whole: Omit<Design, 'strata' | 'domains' | 'targets'>;
  /** Each has rows in COPY's text format, and the table and columns that they are for. */
  readonly batches: readonly { readonly target: string; readonly rows: Uint8Array }[];
}

/** A design as it is stored. The thread that found it calls this, since bytes cross to another much faster than objects. */
export function toDesignRows(runId: string, { strata, domains, targets, ...whole }: Design): DesignRows {
  const parts: Record<string, readonly object[]> = { strata, domains, limits: targets };
  const batches = Object.entries(parts).flatMap(([table, all]) => {
    const fields = Object.keys(all.at(0) ?? {}).filter((name) => name !== 'strata') as (keyof object)[];
    const target = `${table} (run_id, position, ${fields.map(snakeCase).join(', ')})`;
    return Array.from({ length: Math.ceil(all.length / BATCH_ROWS) }, (_, batch) => {
      let text = '';
      for (let at = batch * BATCH_ROWS; at < Math.min(all.length, (batch + 1) * BATCH_ROWS); at++) {
        text += `${runId}\t${at}`;
        for (const field of fields) text += `\t${toCell(all[at][field])}`;
        text += '\n';
      }
      return { target, rows: new TextEncoder().encode(text) };
    });
  });
  return { whole, batches };
}

/** A list is one of numbers. A number's shortest text gives back the same double. */
function toCell(value: number | string | object | null | undefined): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : NULL;
  if (value == null) return NULL;
  if (Array.isArray(value)) return `{${value.join()}}`;
  const text = typeof value === 'string' ? value : toJsonText(value);
  return text.replace(/[\\\t\n\r\0]/g, (character) => ESCAPES[character]);
}
