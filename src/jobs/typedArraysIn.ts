export type TypedArray = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** The typed arrays anywhere in a value, each once. */
export function typedArraysIn(value: unknown, found = new Set<TypedArray>()): Set<TypedArray> {
  if (ArrayBuffer.isView(value)) found.add(value as TypedArray);
  else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) typedArraysIn(part, found);
  }
  return found;
}
