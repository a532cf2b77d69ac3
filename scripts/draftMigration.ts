// Prints the SQL that takes the migrations' database to prisma/schema.prisma, as the draft of a new migration.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setUpDatabase } from '../src/catalog/database/setUpDatabase.js';
import { EmbeddedDatabase } from '../src/server/embedded/EmbeddedDatabase.js';
import { schemaDrift } from '../test/support/schemaDrift.js';

const folder = await mkdtemp(path.join(tmpdir(), 'stratpath-draft-'));
const database = await EmbeddedDatabase.open(folder);
try {
  await setUpDatabase(database.url, async () => {});
  console.log(await schemaDrift(database.url));
} finally {
  await database.stop();
  await rm(folder, { recursive: true });
}
