import type { Column } from '../../ingest/index.js';

/**
 * Version 1 of a stored column is one string of bytes, cut into chunks at any points.
 *
 *   NUMBER   a little-endian float64 a row; NaN is a blank
 *   TEXT     a little-endian uint32 a row, where its text ends; then all the texts in UTF-8
 *
 * Stored data outlives releases: a new layout gets a new number, and the old ones stay readable.
 */
export const FORMAT_VERSION = 1;

/** Small enough that sending or receiving one does not hold up the event loop. */
const CHUNK_BYTES = 1 << 20;

interface ColumnHeader {
  readonly name: string;
  readonly kind: Column['kind'];
  readonly notNumberBecause: string | null;
  readonly formatVersion: number;
}

/** The chunks are views on the column's own memory. */
export function encodeColumn(column: Column): Uint8Array[] {
  const arrays = column.kind === 'NUMBER' ? [column.values] : [column.ends, column.bytes];
  const chunks: Uint8Array[] = [];
  for (const { buffer, byteOffset, byteLength } of arrays) {
    for (let start = 0; start < byteLength; start += CHUNK_BYTES) {
      chunks.push(new Uint8Array(buffer, byteOffset + start, Math.min(CHUNK_BYTES, byteLength - start)));
    }
  }
  return chunks;
}

/** `buffer` holds the chunks end to end, and the column is a view on it. */
export function decodeColumn(header: ColumnHeader, rowCount: number, buffer: ArrayBufferLike): Column {
  const { name, kind, notNumberBecause, formatVersion } = header;
  if (formatVersion !== FORMAT_VERSION) throw new RangeError(`Unknown column format ${formatVersion}`);
  if (kind === 'NUMBER') return { name, kind, values: new Float64Array(buffer, 0, rowCount) };
  const ends = new Uint32Array(buffer, 0, rowCount);
  return { name, kind, notNumberBecause, ends, bytes: new Uint8Array(buffer, ends.byteLength) };
}
