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

/** Large enough that waiting for the disk's threads does not count. */
const READ_SIZE = 2 ** 20;

/** Small enough that the text of a chunk dies young. */
const CHUNK_SIZE = 2 ** 16;

/** A file's bytes from its start, unpacked where it is gzipped. */
export async function* readBytes({ path, size, gzipped }: Source, onProgress?: OnProgress): AsyncGenerator<Buffer> {
  const file = createReadStream(path, { highWaterMark: READ_SIZE });
  // The pipeline passes a fault on to its last stream, where the loop below meets it.
  const stream: Readable = gzipped ? pipeline(file, createGunzip({ chunkSize: READ_SIZE }), () => undefined) : file;
  let unpacked = 0;
  try {
    for await (const block of stream as AsyncIterable<Buffer>) {
      for (let start = 0; start < block.length; start += CHUNK_SIZE) {
        const chunk = block.subarray(start, start + CHUNK_SIZE);
        checkUnpackedSize((unpacked += chunk.length));
        onProgress?.((gzipped ? file.bytesRead : unpacked) / size);
        yield chunk;
      }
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
