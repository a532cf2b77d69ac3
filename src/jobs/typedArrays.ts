type TypedArray = Uint8Array | Int32Array | Uint32Array | Float64Array;
type TypedArrayClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => TypedArray;

/** The typed arrays anywhere in plain data, each once. */
export function typedArraysIn(value: unknown, found = new Set<TypedArray>()): Set<TypedArray> {
  if (ArrayBuffer.isView(value)) found.add(value as TypedArray);
  else if (typeof value === 'object' && value !== null && !isListOfTexts(value)) {
    for (const part of Array.isArray(value) ? (value as unknown[]) : Object.values(value)) {
      if (typeof part === 'object') typedArraysIn(part, found);
    }
  }
  return found;
}

/** A short list may be a task's arguments, which can start with a text and go on with arrays. */
function isListOfTexts(value: object): boolean {
  return Array.isArray(value) && value.length > 1000 && typeof value[0] === 'string';
}

export function bytesIn(value: unknown): number {
  return [...typedArraysIn(value)].reduce((sum, array) => sum + array.byteLength, 0);
}

/** The same plain data with all its typed arrays in shared memory, so that they pass between threads for free. */
export function inSharedMemory<Data>(data: Data): Data {
  const arrays = [...typedArraysIn(data)].filter(({ buffer }) => buffer instanceof ArrayBuffer);
  if (arrays.length === 0) return data;
  const buffer = new SharedArrayBuffer(arrays.reduce((sum, array) => sum + alignedLength(array), 0));
  const copies = new Map<unknown, TypedArray>();
  let offset = 0;
  for (const array of arrays) {
    const copy = new (array.constructor as TypedArrayClass)(buffer, offset, array.length);
    copy.set(array);
    copies.set(array, copy);
    offset += alignedLength(array);
  }
  return withCopies(data, copies) as Data;
}

function alignedLength(array: TypedArray): number {
  return Math.ceil(array.byteLength / 8) * 8;
}

function withCopies(value: unknown, copies: ReadonlyMap<unknown, TypedArray>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return copies.get(value) ?? value;
  if (Array.isArray(value)) return value.map((part) => withCopies(part, copies));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withCopies(part, copies)]));
}
