import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkUnpackedSize } from '../limits.js';
import { damaged } from '../messages.js';

export interface Source {
  readonly path: string;
  readonly size: number;
  readonly gzipped: boolean;
}

export type OnProgress = (fraction: number) => void;

/** Small enough that the text of a chunk dies young. */
const CHUNK_SIZE = 2 ** 16;

/** A file's bytes from its start, unpacked where it is gzipped. */
export async function* readBytes({ path, size, gzipped }: Source, onProgress?: OnProgress): AsyncGenerator<Buffer> {
  const file = createReadStream(path, { highWaterMark: CHUNK_SIZE });
  // The pipeline passes a fault on to its last stream, where the loop below meets it.
  const stream: Readable = gzipped ? pipeline(file, createGunzip({ chunkSize: CHUNK_SIZE }), () => undefined) : file;
  let unpacked = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      unpacked += chunk.length;
      checkUnpackedSize(unpacked);
      onProgress?.(file.bytesRead / size);
      yield chunk;
    }
  } catch (error) {
    throw damaged('gzip file', error);
  }
}

/** At least the first `CHUNK_SIZE` bytes, or all of a shorter file. */
export async function readFirstBytes(source: Source): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of readBytes(source)) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length >= CHUNK_SIZE) break;
  }
  return bytes;
}
