// A message between threads is written and read in one go, which for the strata of a large design holds up the event
// loop for seconds. So long lists travel in slices, and other work gets a turn after each.
import { setImmediate } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { typedArraysIn } from './typedArrays.js';

type Path = readonly string[];
type Branch = Record<string, unknown>;

/** Plain data, with its long lists taken out. */
export interface Parcel {
  readonly rest: unknown;
  readonly lists: readonly { readonly path: Path; readonly slices: readonly Uint8Array[] }[];
}

const SLICE_BYTES = 2 ** 19;

/** A list of more items is judged by its first, and not searched for further lists. */
const FEW_ITEMS = 100;

/** Leaves `data` as it is. */
export async function pack(data: unknown): Promise<Parcel> {
  let rest = data;
  const lists = [];
  for (const { path, items, sliceLength } of findLongLists(data, [])) {
    const slices = [];
    for (let start = 0; start < items.length; start += sliceLength) {
      slices.push(serialize(items.slice(start, start + sliceLength)));
      await setImmediate();
    }
    lists.push({ path, slices });
    rest = withPart(rest, path, null);
  }
  return { rest, lists };
}

export async function unpack({ rest, lists }: Parcel): Promise<unknown> {
  let data = rest;
  for (const { path, slices } of lists) {
    const parts = [];
    for (const slice of slices) {
      parts.push(deserialize(slice) as unknown[]);
      await setImmediate();
    }
    data = withPart(data, path, ([] as unknown[]).concat(...parts));
  }
  return data;
}

function* findLongLists(value: unknown, path: Path): Generator<{ path: Path; items: unknown[]; sliceLength: number }> {
  if (Array.isArray(value) && value.length > FEW_ITEMS) {
    // A slice would copy typed arrays that are meant to be shared or moved.
    if (typedArraysIn(value[0]).size > 0) return;
    const sliceLength = Math.ceil(SLICE_BYTES / serialize(value[0]).length);
    if (value.length > sliceLength) yield { path, items: value, sliceLength };
  } else if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
    for (const [key, part] of Object.entries(value)) {
      if (typeof part === 'object') yield* findLongLists(part, [...path, key]);
    }
  }
}

/** Copies only what lies on the path. */
function withPart(whole: unknown, path: Path, part: unknown): unknown {
  if (path.length === 0) return part;
  const [key, ...deeper] = path;
  const copy = Array.isArray(whole) ? [...(whole as unknown[])] : { ...(whole as Branch) };
  return Object.assign(copy, { [key]: withPart((whole as Branch)[key], deeper, part) });
}
