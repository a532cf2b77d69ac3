export function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Takes four bytes at a time. The last four may overlap those before them. */
export function hashText(words: DataView, start: number, end: number): number {
  let hash = end - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) hash = (hash << 8) | words.getUint8(at);
    return mix(mix(hash));
  }
  for (let at = start; at < end; at += 4) hash = mix(hash ^ words.getInt32(Math.min(at, end - 4), true));
  return mix(hash);
}

function mix(bits: number): number {
  const product = Math.imul(bits, 0x9e3779b1 | 0);
  return product ^ (product >>> 15);
}

/** Whether two stretches of `length` bytes are the same. */
export function areEqual(
  words: DataView,
  start: number,
  others: DataView,
  otherStart: number,
  length: number,
): boolean {
  let at = 0;
  while (at + 4 <= length && words.getInt32(start + at, true) === others.getInt32(otherStart + at, true)) at += 4;
  while (at < length && words.getUint8(start + at) === others.getUint8(otherStart + at)) at++;
  return at === length;
}
