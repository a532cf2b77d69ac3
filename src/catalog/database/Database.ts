import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { type Prisma, PrismaClient } from '../generated/client.js';

/** Prisma, and its pool for columns' bytes, which Prisma would copy several times over on the way through base64. */
export type Database = PrismaClient & { readonly pool: pg.Pool };
export type Transaction = Prisma.TransactionClient;

const TRANSACTION_OPTIONS = { maxWait: 30_000, timeout: 120_000 };

/** Makes other transactions that lock the same name, $1, wait until this one ends. */
export const LOCK_NAME = "SELECT pg_advisory_xact_lock(hashtextextended('stratpath ' || $1, 0))";

const SESSION_SETTINGS = [
  // Prisma's adapter reads every time as ISO text in UTC.
  "SET TIME ZONE 'UTC'",
  "SET DateStyle = 'ISO'",
  // Otherwise a server may round the doubles that it sends.
  'SET extra_float_digits = 3',
  // A process that freezes, or whose machine vanishes, must not keep its locks.
  "SET idle_in_transaction_session_timeout = '20s'",
].join('; ');

export function openDatabase(url: string): Database {
  const pool = new pg.Pool({
    ...connectionOptions(url),
    max: 10,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, though its types say void
    onConnect: (client) => client.query(SESSION_SETTINGS),
  });
  const adapter = new PrismaPg(pool, { disposeExternalPool: true });
  return Object.assign(new PrismaClient({ adapter, transactionOptions: TRANSACTION_OPTIONS }), { pool });
}

/** A connection of its own, for session locks and LISTEN. It emits `end` when it is lost. */
export async function openConnection(url: string): Promise<pg.Client> {
  const client = new pg.Client(connectionOptions(url));
  client.on('error', ignoreLoss);
  await client.connect();
  return client;
}

export async function pingDatabase(db: Database): Promise<void> {
  await db.$queryRaw`SELECT 1`;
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

/** Without a listener a lost connection would end the process. Queries still reject. */
function ignoreLoss(): void {}

function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'stratpath',
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}
