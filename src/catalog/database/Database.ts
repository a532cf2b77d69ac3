import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { type Prisma, PrismaClient } from '../generated/client.js';
import { connectionOptions, ignoreLoss, schemaOf, sessionSettings } from './connection.js';
import { DatabaseClient } from './DatabaseClient.js';
import { FreezeWatch } from './FreezeWatch.js';

export { openConnection } from './connection.js';

/** Prisma, and its pool for columns' bytes, which Prisma would copy several times over on the way through base64. */
export type Database = PrismaClient & { readonly pool: pg.Pool; readonly parseJson: ParseJson; close(): Promise<void> };
/** For a column that may be long, which the service parses off its event loop. */
type ParseJson = (text: string) => unknown;
export type Transaction = Prisma.TransactionClient;

const TRANSACTION_OPTIONS = { maxWait: 30_000, timeout: 120_000 };

/** Makes other transactions that lock the same name, $1, wait until this one ends. */
export const LOCK_NAME = "SELECT pg_advisory_xact_lock(hashtextextended('stratpath ' || $1, 0))";

/** A process that freezes, or whose machine vanishes, must not keep its locks. */
const LIMIT_IDLING = "SET idle_in_transaction_session_timeout = '20s'";

/** `url` is one that `setUpDatabase` gave. */
export function openDatabase(url: string, parseJson: ParseJson = JSON.parse): Database {
  const freezeWatch = new FreezeWatch(url);
  const pool = new pg.Pool({
    ...connectionOptions(url),
    Client: DatabaseClient,
    max: 10,
    stream: freezeWatch.createSocket,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, though its types say void
    onConnect: (client) => client.query(`${sessionSettings(url)}; ${LIMIT_IDLING}`),
  }).on('error', ignoreLoss);
  void freezeWatch.watch(pool);

  const adapter = new PrismaPg(pool, { schema: schemaOf(url) });
  const prisma = new PrismaClient({ adapter, transactionOptions: TRANSACTION_OPTIONS });
  async function close() {
    await prisma.$disconnect();
    await pool.end();
    freezeWatch.close();
  }
  return Object.assign(prisma, { pool, parseJson, close });
}

/** Reads a table, which shows more than that the server is up. */
export async function pingDatabase(db: Database): Promise<void> {
  await db.token.findFirst({ select: { id: true } });
}

export async function lockName(tx: Transaction, name: string): Promise<void> {
  await tx.$executeRawUnsafe(LOCK_NAME, name);
}

/** A transaction on the pool itself, past Prisma. */
export async function inPlainTransaction<Result>(
  db: Database,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const client = await db.pool.connect();
  let isClean = false;
  client.on('error', ignoreLoss);
  try {
    await client.query('BEGIN');
    const result = await work(client);
    await client.query('COMMIT');
    isClean = true;
    return result;
  } finally {
    // Closing the connection rolls back whatever state it is in.
    client.off('error', ignoreLoss).release(!isClean);
  }
}
