import { getHeapStatistics } from 'node:v8';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { InputError } from '../base/index.js';
import { FileError, type Remedy } from '../ingest/index.js';
import { collectGarbage } from './collectGarbage.js';
import { Helpers } from './Helpers.js';
import { pack, type Parcel, unpack } from './parcels.js';
import { controlOf, Dropped, isSolveLink } from './SolveLink.js';
import * as tasks from './tasks.js';
import { bytesIn, typedArraysIn } from './typedArrays.js';

export interface Call {
  readonly name: keyof typeof tasks;
  /** Of the arguments. */
  readonly parcel: Parcel;
  /** For `collectGarbage`. */
  readonly leastToCollect: number;
}

/** An error loses its class and its fields between threads, so a refusal travels as data. */
export type Outcome =
  | { readonly parcel: Parcel }
  | { readonly isDropped: true }
  | (Pick<InputError, 'code' | 'field' | 'message' | 'details'> & { readonly remedies: readonly Remedy[] | null });

/** Smaller buffers are copied. They cost little, and may be constants or part of Node's buffer pool. */
const LEAST_MOVED_BYTES = 1 << 16;

const helpers = new Helpers();

export default async function runTask({ name, parcel, leastToCollect }: Call): Promise<unknown> {
  const args = (await unpack(parcel)) as unknown[];
  helpers.leastToCollect = leastToCollect;
  let value: unknown;
  try {
    const task = tasks[name] as (...args: readonly unknown[]) => unknown;
    value = await task(...args.map((arg) => (isSolveLink(arg) ? controlOf(arg, helpers.team) : arg)));
    const outcome: Outcome = { parcel: await pack(value) };
    return move({ [valueSymbol]: outcome, [transferableSymbol]: movableBuffersIn(outcome) });
  } catch (error) {
    if (error instanceof Dropped) return { isDropped: true } satisfies Outcome;
    if (!(error instanceof InputError)) throw error;
    const remedies = error instanceof FileError ? error.remedies : null;
    const { code, field, message, details } = error;
    return { code, field, message, details, remedies } satisfies Outcome;
  } finally {
    void collectGarbage(bytesHeld([args, value]), leastToCollect);
  }
}

/** V8's own figures leave out shared memory, which is how columns arrive and leave. */
function bytesHeld(data: unknown): number {
  const { total_heap_size, external_memory } = getHeapStatistics();
  return bytesIn(data) + total_heap_size + external_memory;
}

function movableBuffersIn(value: unknown): ArrayBufferLike[] {
  const buffers = new Set([...typedArraysIn(value)].map((array) => array.buffer));
  return [...buffers].filter((buffer) => buffer instanceof ArrayBuffer && buffer.byteLength >= LEAST_MOVED_BYTES);
}
