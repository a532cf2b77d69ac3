import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { EmbeddedDatabase } from '../../src/server/embedded/EmbeddedDatabase.js';

/** One throwaway PostgreSQL for the whole test run. Each test file makes its own databases in it. */
export default async function setup(project) {
  const folder = await mkdtemp(path.join(tmpdir(), 'stratpath-test-'));
  const database = await EmbeddedDatabase.open(folder);
  project.provide('postgresUrl', database.url);
  return async () => {
    await database.stop();
    await rm(folder, { recursive: true });
  };
}
