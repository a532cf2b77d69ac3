// COPY, for bulk data. The driver has its messages, but no call for it.
import pg from 'pg';
import type { Database } from './Database.js';

/** PostgreSQL's binary COPY format starts with a header, and each row with its number of fields and the first one's length. */
const HEADER_BYTES = 19;
const ROW_HEADER_BYTES = 2 + 4;

/**
 * Gives `take` each value of a query for one column of bytes, which holds only during that call. A plain query would
 * have them sent as hexadecimal text, at twice the size. COPY takes no parameters.
 */
export async function copyOut(db: Database, query: string, take: (bytes: Buffer) => void): Promise<void> {
  let start = HEADER_BYTES + ROW_HEADER_BYTES;
  // The protocol has one message for each row, and a short one for the end.
  const handleCopyData = ({ chunk }: { chunk: Buffer }) => {
    if (chunk.length >= start) take(chunk.subarray(start));
    start = ROW_HEADER_BYTES;
  };
  const copy = Object.assign(new pg.Query(`COPY (${query}) TO STDOUT (FORMAT binary)`), { handleCopyData });
  // The pool gives a promise for a query object too, though its types say otherwise.
  await (db.pool.query(copy) as unknown as Promise<unknown>);
}

/**
 * Adds rows in COPY's text format to a table with a list of columns. All goes in one write: PostgreSQL has no time limit
 * on a COPY that waits for its data, so a process that froze in the midst of a stream would keep its locks.
 */
export function copyIn(client: pg.ClientBase, target: string, rows: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const text = `COPY ${target} FROM STDIN`;
    const submit = (connection: CopyingConnection) => {
      connection.stream.cork();
      connection.query(text);
      connection.sendCopyFromChunk(Buffer.from(rows.buffer, rows.byteOffset, rows.length));
      connection.endCopyFrom();
      connection.stream.uncork();
    };
    const query = new pg.Query(text, (error) => (error ? reject(error) : resolve()));
    client.query(Object.assign(query, { submit, handleCopyInResponse: () => undefined }));
  });
}

interface CopyingConnection extends pg.Connection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}
