/**
 * Times POST /datasets, from the first byte sent to the stored dataset, beside csv-parse alone on the same file.
 * Any argument leaves out the file of ten million rows.
 */
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse';
import { median } from 'simple-statistics';
import { DIALECTS, writeFrame } from './ingestFiles.js';

const MILLION = 1_000_000;
const ROUNDS = 3;
const GOALS = { timesPeer: 3, megabytes: 600, timesTenth: 12 };

// From source, the TypeScript loader in each thread would count toward the service's memory.
spawnSync(process.execPath, [fileURLToPath(import.meta.resolve('typescript/bin/tsc'))], { stdio: 'inherit' });

const folder = mkdtempSync(join(tmpdir(), 'stratpath-bench-'));
// Under root, PostgreSQL runs as another user, who must reach its data.
chmodSync(folder, 0o755);
const path = join(folder, 'frame.csv');

async function time(task) {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

async function upload(url, rowCount) {
  const sending = request(`${url}/datasets?name=${crypto.randomUUID()}&idColumn=id`, { method: 'POST' });
  const [[response]] = await Promise.all([once(sending, 'response'), pipeline(createReadStream(path), sending)]);
  const reply = await json(response);
  const isClean = reply.warnings?.every(({ code }) => code === 'ROWS_SKIPPED');
  if (response.statusCode !== 201 || reply.rowCount !== rowCount || !isClean) throw new Error(JSON.stringify(reply));
}

async function measure(rowCount, dialect) {
  const server = fork(new URL('ingestServer.js', import.meta.url), [join(folder, 'data')], { execArgv: [] });
  const ended = once(server, 'exit');
  const answer = () =>
    Promise.race([once(server, 'message'), ended.then(() => Promise.reject(new Error('No server.')))]);
  try {
    const [{ url }] = await answer();
    // A first small upload starts the thread.
    await writeFrame(path, 100, dialect);
    await upload(url, 100);

    await writeFrame(path, rowCount, dialect);
    const [own, peer] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      own.push(await time(() => upload(url, rowCount)));
      peer.push(await time(() => pipeline(createReadStream(path), parse(dialect.peerOptions).resume())));
    }
    server.send('peak');
    const [{ megabytes }] = await answer();
    return { own: median(own), peer: median(peer), megabytes };
  } finally {
    if (server.connected) server.disconnect();
    await ended;
  }
}

function report({ own, peer, megabytes }, goal, isMet) {
  return {
    ms: Math.round(own),
    'csv-parse ms': Math.round(peer),
    'ours / csv-parse': Number((own / peer).toFixed(2)),
    'peak MB': Math.round(megabytes),
    goal: `${goal}: ${isMet ? 'met' : 'MISSED'}`,
  };
}

try {
  const table = {};
  let tenth;
  for (const [name, dialect] of Object.entries(DIALECTS)) {
    const figures = await measure(MILLION, dialect);
    const isMet = figures.own <= GOALS.timesPeer * figures.peer && figures.megabytes < GOALS.megabytes;
    table[`1,000,000 rows, ${name}`] = report(figures, `${GOALS.timesPeer} times, ${GOALS.megabytes} MB`, isMet);
    if (dialect === DIALECTS.plain) tenth = figures.own;
  }
  if (process.argv.length === 2) {
    const large = await measure(10 * MILLION, DIALECTS.plain);
    const growth = large.own / tenth;
    const goal = `${growth.toFixed(1)} times a million, of ${GOALS.timesTenth}`;
    table['10,000,000 rows, plain'] = report(large, goal, growth <= GOALS.timesTenth);
  }
  console.table(table);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
