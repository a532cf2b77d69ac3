/** Many domains, beside the last release in the same run. Ours has its helper threads, as the service and the command do. */
import { pathToFileURL } from 'node:url';
import { median } from 'simple-statistics';
import { packagePath } from '../src/packagePath.js';
import { population } from '../test/support/synthetic.js';
import { readRequest, solveFrame } from './builtSolver.js';
import { releasePath } from './release.js';
import { CASES } from './solverCases.js';

/** Quick cases are repeated for this long. */
const LEAST_MILLISECONDS = 3000;

/** On two threads, medians of five differ by a half from one run to the next. */
const ROUNDS_WITH_THREADS = 15;

const release = await import(pathToFileURL(releasePath('dist/solver/library.js')).href);
const { Helpers } = await import(pathToFileURL(packagePath('dist/jobs/Helpers.js')).href);
const helpers = new Helpers();

const tinyCv = () => {
  const { sizes, study } = population('lognormal', 20_000, 1, 'noisy');
  const targets = [sizes, study].map((column) => ({ column, cv: 1e-8 }));
  return { sizes, targets, strataCount: 5, allocation: 'OPTIMAL', totalSampleSize: 500 };
};
const cases = [
  ...CASES.filter(({ name }) => name !== 'proportional, N = 10,000,000'),
  { name: 'a CV of 1e-8 on a budget', input: tinyCv },
];

function timed(solve) {
  const start = performance.now();
  return { design: solve(), ms: performance.now() - start };
}

const table = {};
for (const { name, input: makeInput, rounds } of cases.filter((it) =>
  new RegExp(process.argv[2] ?? '').test(it.name),
)) {
  const input = makeInput();
  const ours = (team) => () => (({ frame, settings }) => solveFrame(frame, settings, { team }))(readRequest(input));
  const solvers = [() => release.stratify(input), ours(helpers.team), ...(input.domainColumns ? [ours()] : [])];
  const times = [];
  for (
    const end = performance.now() + LEAST_MILLISECONDS;
    times.length < Math.max(3, rounds ?? (input.domainColumns ? ROUNDS_WITH_THREADS : 5)) || performance.now() < end;
  ) {
    // Each collects some of the garbage of the one before, so the order turns.
    times.push(times.length % 2 ? solvers.toReversed().map(timed).reverse() : solvers.map(timed));
  }
  const [peer, own, alone = own] = solvers.map((_, at) => median(times.map((round) => round[at].ms)));
  const [was, is] = times[0].map(({ design }) => `${design.sampleSize}${design.objective.proven ? '' : ', open'}`);
  const ratio = (ms) => Number((ms / peer).toFixed(2));
  table[name] = {
    ms: Math.round(own),
    'release ms': Math.round(peer),
    ratio: ratio(own),
    'on one thread': ratio(alone),
    n: is,
    'release n': was,
  };
}
console.table(table);
helpers.close();
