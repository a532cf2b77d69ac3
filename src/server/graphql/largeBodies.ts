import type { FastifyInstance, FastifyRequest } from 'fastify';
import { print } from 'graphql';
import { refuse } from '../../base/index.js';
import type { Services } from '../../jobs/Services.js';
import type { LargeBody } from '../../operations/createDataset.js';
import { estimateUpload } from '../../operations/uploadFile.js';
import { readTypeDefs } from '../../schema/readTypeDefs.js';
import { withTemporaryFile } from '../withTemporaryFile.js';
import { explainMalformed } from './formatError.js';
import { checkBodySize, MAX_QUERY_LENGTH } from './limits.js';

/** Up to this much is parsed on the event loop. */
const SMALL_BODY_BYTES = 2 ** 18;

/** JSON's values are held as parsed and as checked, before they become columns as a file's do. */
const COPIES_OF_VALUES = 2;

let schema: string | undefined;

/** A body of which only the first chunks have arrived. */
export class UnreadBody {
  constructor(readonly firstChunks: readonly Buffer[]) {}
}

/** Parses a small body as usual, and leaves a large one an `UnreadBody`. */
export function leaveLargeBodiesUnread(app: FastifyInstance): void {
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', (request, body, done) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const parse = () => void parseJson(request, Buffer.concat(chunks).toString(), done);
    const cutOff = () => done(refuse(null, 'The request was cut off.'));
    body.on('end', parse).on('error', cutOff);
    body.on('data', function collect(chunk: Buffer) {
      chunks.push(chunk);
      if ((size += chunk.length) <= SMALL_BODY_BYTES) return;
      body.pause().off('data', collect).off('end', parse).off('error', cutOff);
      done(null, new UnreadBody(chunks));
    });
  });
}

/**
 * Saves the body, has a thread check it, and lets `execute` go on with a small `request.body` in its place. The values
 * of a dataset stay in the file, for the resolver to pass to a thread again.
 */
export function withLargeBody<Result>(
  services: Services,
  request: FastifyRequest,
  { firstChunks }: UnreadBody,
  execute: (body: LargeBody) => Promise<Result>,
): Promise<Result> {
  checkBodySize(Number(request.headers['content-length'] ?? 0));
  return withTemporaryFile(request.raw, { firstChunks, checkSize: checkBodySize }, async (path) => {
    schema ??= print(readTypeDefs());
    const saved = { path, schema, mutation: 'createDataset', maxQueryLength: MAX_QUERY_LENGTH };
    const bytes = COPIES_OF_VALUES * (await estimateUpload(services, path));
    const slim = await services.budget.admit('upload', bytes, () => services.threads.run('slimBody', saved));
    if ('fault' in slim) {
      const { field, message, details } = explainMalformed(slim.fault);
      throw refuse(field, message, details);
    }
    request.body = slim.body;
    return execute({ saved, bytes, values: slim.values });
  });
}
