import { expect, test } from 'vitest';
import { endlessRequest } from '../support/populations.js';
import { spawnWorker } from '../support/processes.js';
import { useService } from '../support/service.js';

const server = useService({ STRATPATH_CONCURRENCY: '0' });

const stateOf = async (id) =>
  (await server.sql('SELECT status, attempt, lost_attempts FROM runs WHERE id = $1', [id]))[0];
const reaches = (id, state) => expect.poll(() => stateOf(id)).toMatchObject(state);

/** Spares a test the wait that the first one sits through. */
const skipSilence = (id) => server.sql("UPDATE runs SET heartbeat_at = now() - interval '1 hour' WHERE id = $1", [id]);

async function startRun(timeLimitSeconds) {
  const worker = await spawnWorker(server.databaseUrl);
  const { id } = await server.stratify({ ...(await endlessRequest(server)), timeLimitSeconds });
  await reaches(id, { status: 'RUNNING' });
  return { id, worker };
}

test('after kill -9 of its worker, another takes the run up and it finishes once', async () => {
  const { id, worker } = await startRun(4);
  await worker.kill('SIGKILL');
  await spawnWorker(server.databaseUrl);

  await reaches(id, { status: 'SUCCEEDED', attempt: 2, lost_attempts: 1 });
  expect((await server.run(id)).strata).toHaveLength(50);
});

test('a worker that was taken for dead, and wakes up with a result, changes nothing', async () => {
  const { id, worker: sleeper } = await startRun(4);
  sleeper.child.kill('SIGSTOP');
  await skipSilence(id);
  await spawnWorker(server.databaseUrl);
  await reaches(id, { status: 'SUCCEEDED', attempt: 2 });
  const finished = await server.sql('SELECT * FROM runs WHERE id = $1', [id]);

  sleeper.child.kill('SIGCONT');
  expect(await sleeper.kill('SIGTERM')).toBe(0);
  expect(await server.sql('SELECT * FROM runs WHERE id = $1', [id])).toEqual(finished);
  expect(await server.count(`strata WHERE run_id = '${id}'`)).toBe(50);
  expect(sleeper.stdout).not.toContain('"error"');
});

test('a run that loses three workers fails with the reason', async () => {
  const run = await startRun(600);
  for (const attempt of [1, 2, 3]) {
    await reaches(run.id, { status: 'RUNNING', attempt });
    await run.worker.kill('SIGKILL');
    await skipSilence(run.id);
    run.worker = await spawnWorker(server.databaseUrl);
  }
  await reaches(run.id, { status: 'FAILED', attempt: 3 });
  expect((await server.run(run.id)).failure).toEqual({
    code: 'WORKER_LOST',
    message: expect.stringMatching(/died 3 times/),
  });
  expect(await server.count('pgboss.job')).toBe(0);
});

test('at SIGTERM a worker finishes a short run, and hands a long one back without its half-done design', async () => {
  const { id: long, worker } = await startRun(600);
  const { id: short } = await server.stratify({ ...(await endlessRequest(server)), timeLimitSeconds: 2 });
  await reaches(short, { status: 'RUNNING' });

  expect(await worker.kill('SIGTERM')).toBe(0);
  expect(await stateOf(short)).toMatchObject({ status: 'SUCCEEDED' });
  expect(await stateOf(long)).toMatchObject({ status: 'QUEUED', lost_attempts: 0 });
  expect(await server.sql('SELECT id FROM pgboss.job')).toEqual([{ id: long }]);
  await server.cancel(long);
});
