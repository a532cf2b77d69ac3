// PostgreSQL refuses to run as root. This is what it takes to run it as the user postgres instead.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, cp, mkdir, mkdtemp, readFile, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { SetupError } from '../../catalog/SetupError.js';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

const COPIES = '/var/cache/stratpath';

const run = promisify(execFile);

/** Null unless this process is root. Makes the user if the system has none. */
export async function postgresAccount(): Promise<Account | null> {
  if (process.getuid?.() !== 0) return null;
  const id = async (flag: string) => Number((await run('id', [flag, 'postgres'])).stdout);
  try {
    // Another instance may be adding the user too, so only the look-up after it decides.
    await id('-u').catch(() => run('useradd', ['--system', '--user-group', 'postgres']).catch(() => undefined));
    return { uid: await id('-u'), gid: await id('-g') };
  } catch {
    throw new SetupError('PostgreSQL cannot run as root, so add a user named postgres or start as another user.');
  }
}

export async function handOver(folder: string, account: Account | null): Promise<void> {
  if (account && (await stat(folder)).uid !== account.uid) {
    await run('chown', ['-R', `${account.uid}:${account.gid}`, folder]);
  }
  await chmod(folder, 0o700);
}

/** The installation itself if the account can run it. From under root's home, a copy in a public place. */
export async function reachableCopy(installation: string, account: Account): Promise<string> {
  try {
    await run(path.join(installation, 'bin/postgres'), ['--version'], account);
    return installation;
  } catch {
    const { version } = JSON.parse(await readFile(path.join(installation, '../package.json'), 'utf8')) as {
      version: string;
    };
    const copy = path.join(COPIES, `postgres-${version}`);
    if (!existsSync(copy)) await copyForAll(installation, copy);
    return copy;
  }
}

async function copyForAll(source: string, target: string): Promise<void> {
  await mkdir(COPIES, { recursive: true });
  await chmod(COPIES, 0o755);
  const draft = await mkdtemp(`${target}-`);
  try {
    await cp(source, draft, { recursive: true, verbatimSymlinks: true });
    await run('chmod', ['-R', 'a+rX', draft]);
    await rename(draft, target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
