import { Moments } from '../solver/frame/Moments.js';
import { MomentTree } from '../solver/frame/MomentTree.js';
import { SortedUnits } from '../solver/frame/SortedUnits.js';
import type { PreparedUnits } from '../solver/index.js';
import { type TypedArray, typedArraysIn } from './typedArraysIn.js';

/** Prepared units with their arrays in one block of shared memory, so that passing them to a thread copies little. */
export interface SharedUnits {
  readonly packed: unknown;
  readonly byteLength: number;
}

/** An object loses its class on the way to another thread, so it carries its place in this list. */
const PROTOTYPES: readonly object[] = [Object, SortedUnits, MomentTree, Moments].map(
  (type) => type.prototype as object,
);

interface PackedObject {
  readonly prototype: number;
  readonly fields: [string, unknown][];
}

type TypedArrayClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => TypedArray;

export function sharePrepared(prepared: PreparedUnits): SharedUnits {
  const arrays = [...typedArraysIn(prepared)];
  const buffer = new SharedArrayBuffer(arrays.reduce((sum, array) => sum + alignedLength(array), 0));
  const copies = new Map<unknown, TypedArray>();
  let offset = 0;
  for (const array of arrays) {
    const copy = new (array.constructor as TypedArrayClass)(buffer, offset, array.length);
    copy.set(array);
    copies.set(array, copy);
    offset += alignedLength(array);
  }
  return { packed: pack(prepared, copies), byteLength: prepared.byteLength };
}

/** Each caller gets objects of its own around the same arrays. */
export function restorePrepared({ packed }: SharedUnits): PreparedUnits {
  return unpack(packed) as PreparedUnits;
}

function alignedLength(array: TypedArray): number {
  return Math.ceil(array.byteLength / 8) * 8;
}

function pack(value: unknown, copies: ReadonlyMap<unknown, TypedArray>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return copies.get(value);
  if (Array.isArray(value)) return value.map((part) => pack(part, copies));
  const prototype = PROTOTYPES.indexOf(Object.getPrototypeOf(value) as object);
  if (prototype < 0) throw new TypeError(`Prepared units hold a ${value.constructor.name}, which is not listed`);
  return { prototype, fields: Object.entries(value).map(([key, part]) => [key, pack(part, copies)]) };
}

function unpack(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(unpack);
  const { prototype, fields } = value as PackedObject;
  const object = Object.create(PROTOTYPES[prototype]) as Record<string, unknown>;
  for (const [key, part] of fields) object[key] = unpack(part);
  return object;
}
