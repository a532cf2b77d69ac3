import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { type Prisma, PrismaClient } from '../generated/client.js';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

/** Storing the largest dataset is the longest transaction. */
const TRANSACTION_OPTIONS = { maxWait: 30_000, timeout: 3_600_000 };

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
  return new PrismaClient({ adapter, transactionOptions: TRANSACTION_OPTIONS });
}

/** A connection of its own, for session locks and LISTEN. It emits `end` when it is lost. */
export async function openConnection(url: string): Promise<pg.Client> {
  const client = new pg.Client(connectionOptions(url));
  // Without a listener a lost connection would end the process. Queries still reject.
  client.on('error', () => undefined);
  await client.connect();
  return client;
}

export async function pingDatabase(db: Database): Promise<void> {
  await db.$queryRaw`SELECT 1`;
}

/** Makes other transactions that ask for the same name wait until this one ends. */
export async function lockName(tx: Transaction, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`stratpath ${name}`}, 0))`;
}

function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'stratpath',
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}
