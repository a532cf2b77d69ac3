import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { PostgresTools } from './PostgresTools.js';

export const PASSWORD_FILE = 'stratpath.password';
export const USER = 'stratpath';

const SERVER_SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  // A failed statement's text and detail can hold unit values.
  'log_min_error_statement=panic',
  'log_error_verbosity=terse',
  'log_checkpoints=off',
];

/** Makes a cluster beside `folder` and then renames it, so that a crash or a rival never leaves half of one. */
export async function createCluster(tools: PostgresTools, folder: string): Promise<void> {
  await mkdir(path.dirname(folder), { recursive: true, mode: 0o700 });
  const draft = await mkdtemp(`${folder}-draft-`);
  // initdb wants its folder empty, so the password starts elsewhere.
  const vault = await mkdtemp(path.join(tools.temporaryFolder, 'stratpath-password-'));
  try {
    const password = randomBytes(24).toString('hex');
    await writeFile(path.join(vault, PASSWORD_FILE), password);
    await Promise.all([tools.own(vault), tools.own(draft)]);
    await tools.run('initdb', draft, [
      `--username=${USER}`,
      `--pwfile=${path.join(vault, PASSWORD_FILE)}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
      ...SERVER_SETTINGS.map((setting) => `--set=${setting}`),
    ]);
    await writeFile(path.join(draft, PASSWORD_FILE), password, { mode: 0o600, flush: true });
    await rename(draft, folder);
  } catch (error) {
    if (!existsSync(path.join(folder, PASSWORD_FILE))) throw error;
  } finally {
    for (const leftover of [vault, draft]) await rm(leftover, { recursive: true, force: true });
  }
}
