/**
 * Puts each of several loads on a fresh server with the default settings, and watches how long small requests take
 * meanwhile and how much memory the process reaches. Arguments choose loads by name.
 */
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { readSettings } from '../src/server/settings.js';
import { Api } from '../test/support/Api.js';
import { fillPageOfRuns, LOADS, readPageOfRuns, time } from './loadCases.js';

const GOAL_MILLISECONDS = 250;
const PROBE_MILLISECONDS = 50;
/** The probes alone can grow a fresh server by 60 MB in this time, which is no part of the load. */
const WARMING_SECONDS = 25;

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(LOADS);
if (!names.every((name) => name in LOADS)) throw new Error(`Choose from ${Object.keys(LOADS).join(', ')}.`);

// From source, the TypeScript loader in each thread would count toward the service's memory.
const tsc = fileURLToPath(import.meta.resolve('typescript/bin/tsc'));
spawnSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' });

const folder = mkdtempSync(join(tmpdir(), 'stratpath-bench-'));
// Under root, PostgreSQL runs as another user, who must reach its data.
chmodSync(folder, 0o755);

/** Adds the server's peak memory to what `work` gives. */
async function withServer(work, env = {}) {
  const server = fork(new URL('ingestServer.js', import.meta.url), [join(folder, 'data'), JSON.stringify(env)], {
    execArgv: [],
  });
  const ended = once(server, 'exit');
  const answer = async () => (await Promise.race([once(server, 'message'), ended]))[0];
  try {
    const usage = () => server.send('usage') && answer();
    const result = await work(Object.assign(new Api((await answer()).url), { usage }));
    return { ...result, ...(await usage()) };
  } finally {
    if (server.connected) server.disconnect();
    await ended;
  }
}

async function readHealth(api) {
  const reply = await (await api.fetch('/health')).json();
  if (reply.status !== 'ok') throw new Error(JSON.stringify(reply));
}

/** Asks at a fixed rate whether or not the last answer has come, so that a stall counts for all whom it holds up. */
async function watch(api, work) {
  const [health, page] = [[], []];
  const timer = setInterval(() => {
    health.push(time(() => readHealth(api)));
    page.push(time(() => readPageOfRuns(api)));
  }, PROBE_MILLISECONDS);
  const start = performance.now();
  const outcome = await work().finally(() => clearInterval(timer));
  const seconds = (performance.now() - start) / 1000;
  const percentile = async (times) => (await Promise.all(times)).sort((a, b) => a - b)[Math.floor(0.99 * times.length)];
  return { outcome, seconds, health: await percentile(health), page: await percentile(page) };
}

async function measure(api, load) {
  await watch(api, () => setTimeout(1000 * WARMING_SECONDS));
  const idle = await watch(api, () => setTimeout(2000));
  const idleMegabytes = (await api.usage()).megabytes;
  const busy = await watch(api, () => load(api));
  return { ...busy, idle, idleMegabytes, note: busy.outcome() };
}

try {
  await withServer(fillPageOfRuns);
  for (const name of names) {
    // Another process prepares, so that the peak is that of the load.
    const { load } = await withServer(async (api) => ({ load: await LOADS[name](api, folder) }));
    const { note, seconds, health, page, idle, idleMegabytes, megabytes } = await withServer(
      (api) => measure(api, load),
      LOADS[name].env,
    );
    const most = idleMegabytes + readSettings({ ...LOADS[name].env }).memoryBytes / 1e6;
    const isMet = Math.max(health, page) < GOAL_MILLISECONDS && megabytes <= most;
    const ms = (busy, calm) => `${busy.toFixed(0)} ms (idle ${calm.toFixed(0)})`;
    console.log(`${name}: ${note}; ${seconds.toFixed(1)} s`);
    console.log(
      `  99th percentile of /health ${ms(health, idle.health)}, of a page of runs ${ms(page, idle.page)};`,
      `peak ${megabytes.toFixed(0)} MB; goal ${GOAL_MILLISECONDS} ms and ${most.toFixed(0)} MB:`,
      isMet ? 'met' : 'MISSED',
    );
    if (!isMet) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
