// A file gives the same frame, warnings or refusal however it is cut into blocks and shared out among threads.
import { once } from 'node:events';
import threads from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../src/base/index.js';
import { digestFrame, readFrameFile } from '../../src/ingest/index.js';
import { Crew } from '../../src/ingest/threads/Crew.js';
import { dice } from './dice.js';
import { lines, plainColumns, save, times } from './reading.js';

/** Set FILES to search further. */
const COUNT = Number(process.env.FILES ?? 30);

const CELLS = [
  (_, row) => `F${row}`,
  ({ pick }) => pick(['North', ' Mill 7 ', '"Hill, Dale"', 'Åby', 'e\u0301', '"a ""b"""', '', '12']),
  ({ pick }) => pick(['one', 'one', 'one', '"two\nlines"', '"three\r\n\r\n7,8,9"']),
  ({ next }) => (1000 * next() ** 4 - 20).toFixed(2),
  ({ next, pick }) => pick(['', 'NA', '"7"', '0.50', Math.floor(300 * next()), Math.floor(9 * next()) / 8]),
  ({ next }) => `"${Math.floor(3000 * next()).toLocaleString('en')}"`,
];

/** Each takes the place of one line. */
const MISHAPS = [
  () => '',
  (cells) => cells.slice(0, -1).join(),
  (cells) => `${cells.join()},`,
  (cells) => `${cells.join()},surplus`,
  (cells) => `"open,${cells.slice(1).join()}`,
  (cells) => cells.with(0, '12" pipe').join(),
  (cells) => cells.with(0, '"a \\"b\\" c"').join(),
  (cells) => cells.with(-1, '(D)').join(),
  (cells) => cells.map((_, column) => `c${column}`).join(),
  () => '# a comment',
];

const SAVINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text) => gzipSync(text.trimEnd()),
  (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  (text) => iconv.encode(text.replaceAll('\n', '\r'), 'windows-1252'),
];

function randomFile(random, seed) {
  const { next, pick } = random;
  const makers = [CELLS[0], ...times(pick([1, 2, 4]), () => pick(CELLS)), CELLS[3]];
  const rows = times(400, (row) => makers.map((make) => make(random, row)));
  const texts = rows.map(String);
  for (const mishap of [MISHAPS[seed % MISHAPS.length], pick(MISHAPS.slice(0, 3))]) {
    const row = 250 + Math.floor(150 * next());
    texts[row] = mishap(rows[row]);
  }
  return pick(SAVINGS)(lines(pick([[], ['Firms', '']]), makers.map((_, column) => `c${column}`).join(), texts));
}

async function outcomeOf(path, threading) {
  try {
    const { frame, ...rest } = await readFrameFile(path, {}, threading);
    return { ...rest, columns: plainColumns(frame), digest: digestFrame(frame) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message, details: error.details, remedies: error.remedies };
  }
}

test('random files read alike with any number of helpers', { timeout: 4000 * COUNT }, async () => {
  let refused = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const random = dice(seed);
    const path = save(randomFile(random, seed));
    const threading = { helpers: seed > (2 * COUNT) / 3 ? 2 : 1, chunkSize: random.pick([7, 64, 500]), waits: true };
    const alone = await outcomeOf(path, { helpers: 0 });
    expect(await outcomeOf(path, threading), `seed ${seed}`).toEqual(alone);
    refused += Number('refusal' in alone);
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(COUNT / 2);
});

const ROWS = times(60_000, (row) => `F${row},region ${row % 7},${((row * 7919) % 100_003) / 100}`);

test('helpers that nobody waits for do some blocks and miss others, and a huge line keeps its place', async () => {
  const path = save(lines('id,region,size', ROWS.with(40_000, `G,${'x'.repeat(300_000)},5`)));
  expect(await outcomeOf(path, { helpers: 2, chunkSize: 200 })).toEqual(await outcomeOf(path, { helpers: 0 }));
});

test.each([
  ['a stray byte', ROWS, 'Line 60003 has a byte'],
  ['an open quote just before a stray byte', [...ROWS, '"F,x,1', '"G",y,2', ...ROWS.slice(0, 20)], 'line 60003'],
])('%s is refused with its line, and the helpers read the next file rightly', async (_, rows, message) => {
  const path = save(Buffer.concat([Buffer.from(lines('id,region,size', 'Å,Å,1', rows)), Buffer.from([0xff, 0x0a])]));
  const { refusal } = await outcomeOf(path, { helpers: 2, chunkSize: 200 });
  expect(refusal).toContain(message);
  const next = save(lines('id,region,size', ROWS.slice(0, 500)));
  const outcome = await outcomeOf(next, { helpers: 2, chunkSize: 200, waits: true });
  expect(outcome).toEqual(await outcomeOf(next, { helpers: 0 }));
});

const { Worker } = threads;

/** Gives the threads that are started from now on, each by `start`. */
function watchThreads(start = (...args) => new Worker(...args)) {
  Crew.dismiss();
  const spy = vi.spyOn(threads, 'Worker').mockImplementation(function (...args) {
    return start(...args);
  });
  onTestFinished(() => {
    spy.mockRestore();
    Crew.dismiss();
  });
  return spy;
}

async function digestWithHelpers(path, onProgress?) {
  const { frame, aside } = await readFrameFile(path, {}, { helpers: 1, waits: true, sharesColumns: true, onProgress });
  expect(frame.columns[2].values.buffer).toBeInstanceOf(SharedArrayBuffer);
  return (await aside).digest;
}

const FIRMS = save(lines('id,region,size', ROWS.with(50_000, 'G,,')));
const DIGEST = digestFrame((await readFrameFile(FIRMS, {}, { helpers: 0 })).frame);

test('a helper reads one file after another, each by its own delimiter, and ends once none follows', async () => {
  const spy = watchThreads();
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  for (const row of ['a;b,c;#', 'a,b;c,#', '#']) {
    const path = save(lines(times(300, (index) => row.replace('#', index ** 2))));
    const threading = { helpers: 1, chunkSize: 200, waits: true };
    expect(await outcomeOf(path, threading)).toEqual(await outcomeOf(path, { helpers: 0 }));
  }
  const ended = once(spy.mock.results[0].value, 'exit');
  const [endRest] = timers.mock.calls.findLast(([, delay]) => delay > 1);
  endRest();
  await ended;
});

test('files that are read at the same time do not share helpers', async () => {
  const paths = [1, 2].map((own) =>
    save(
      lines(
        'id,size',
        times(300, (row) => `F${own}-${row},${own * row ** 2}`),
      ),
    ),
  );
  const readAll = (threading) => Promise.all(paths.map((path) => outcomeOf(path, threading)));
  expect(await readAll({ helpers: 1, chunkSize: 200, waits: true })).toEqual(await readAll({ helpers: 0 }));
});

test('one helper scans and digests without a fault', async () => {
  const events = [];
  const note = (event) => events.push(event);
  const spy = watchThreads((...args) => new Worker(...args).on('error', note).on('message', note));
  expect(await digestWithHelpers(FIRMS)).toBe(DIGEST);
  expect(events).toEqual([{ digest: DIGEST, sums: { rows: [], isComplete: false } }]);
  expect(spy).toHaveBeenCalledOnce();
});

test.each([
  ['cannot start', () => new Worker('no path')],
  ['fails', () => new Worker('throw new Error()', { eval: true })],
  ['ends without a word', () => new Worker('', { eval: true })],
])('a helper that %s changes nothing', async (_, start) => {
  const spy = watchThreads(start);
  expect(await digestWithHelpers(FIRMS)).toBe(DIGEST);
  // Whether its end is noticed before a new one is started is a matter of time.
  expect(spy).toHaveBeenCalled();
});

test('a helper that dies in the midst of a file changes nothing', async () => {
  const { mock } = watchThreads();
  let ending;
  const digest = await digestWithHelpers(FIRMS, (done) => done > 0.2 && (ending ??= mock.results[0].value.terminate()));
  expect(digest).toBe(DIGEST);
});

test('a helper finds the same row of totals as the reading thread', async () => {
  watchThreads();
  const sizes = times(100_000, (row) => 10 + ((row * 7919) % 100_003));
  const path = save(
    lines(
      'size',
      sizes,
      sizes.reduce((total, size) => total + size),
    ),
  );
  const { warnings } = await readFrameFile(path, {}, { helpers: 0 });
  expect(warnings).toMatchObject([{ code: 'POSSIBLE_TOTAL_ROW' }]);
  const shared = await readFrameFile(path, {}, { helpers: 1, sharesColumns: true });
  expect([shared.warnings, (await shared.aside).warnings]).toEqual([[], warnings]);
});

test('a file of a megabyte starts no thread', async () => {
  const spy = watchThreads();
  expect(await readFrameFile(FIRMS, {}, { sharesColumns: true })).not.toHaveProperty('aside');
  expect(spy).not.toHaveBeenCalled();
});
