import type pg from 'pg';
import { SetupError } from '../SetupError.js';
import { openConnection } from './Database.js';
import { migrate } from './migrate.js';

const OLDEST_VERSION = 15;

/** Checks the server, migrates it and runs `install`, with every other starting instance held back meanwhile. */
export async function setUpDatabase(url: string, install: (client: pg.Client) => Promise<void>): Promise<void> {
  let client: pg.Client | undefined;
  try {
    client = await openConnection(url);
    await checkServer(client);
    await migrate(client);
    await install(client);
  } catch (error) {
    if (error instanceof SetupError || !(error instanceof Error)) throw error;
    const { host, pathname } = new URL(url);
    const reason = error.message || (error as NodeJS.ErrnoException).code;
    throw new SetupError(`Cannot use the database at ${host}${pathname} (${reason ?? 'no answer'}).`);
  } finally {
    await client?.end();
  }
}

async function checkServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ version: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS version, getdatabaseencoding() AS encoding",
  );
  const [{ version, encoding }] = rows;
  if (version < OLDEST_VERSION) {
    throw new SetupError(`The database runs PostgreSQL ${version}, and Stratpath needs ${OLDEST_VERSION} or newer.`);
  }
  if (encoding !== 'UTF8') {
    throw new SetupError(`The database has the encoding ${encoding}, so create one with ENCODING 'UTF8' instead.`);
  }
}
