import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Helpers } from '../../src/jobs/Helpers.js';
import { solveFrame } from '../../src/solver/index.js';
import { stratify } from '../../src/solver/library.js';
import { readRequest } from '../../src/solver/readRequest.js';
import { population } from '../support/synthetic.js';

const { sizes, study } = population('lognormal', 2400, 1, 'noisy');
const region = Array.from(sizes, (_, row) => `R${row % 4}`);
const trade = Array.from(sizes, (_, row) => `T${Math.floor(row / 4) % 10}`);
const BASE = { sizes, domainColumns: [region, trade], strataCount: 3, allocation: 'OPTIMAL' };
const targets = [
  { column: sizes, cv: 0.05, by: [trade] },
  { column: study, cv: 0.03 },
];

function solveWith(input, control) {
  const { frame, settings } = readRequest(input);
  return solveFrame(frame, settings, control);
}

/** Helpers that are called at once, and a count of the jobs that they did. */
function eagerTeam(count) {
  const helpers = new Helpers(count, 0);
  onTestFinished(() => helpers.close());
  const seen = { helped: 0 };
  const team = (brief) => {
    const crew = helpers.team(brief);
    return (kind, jobs, perform, ...rest) => {
      seen.helped += jobs.length;
      return crew(kind, jobs, (at) => (seen.helped--, perform(at)), ...rest);
    };
  };
  return { team, seen };
}

const GOALS = [
  { study, targetCv: 0.05 },
  { totalSampleSize: 500 },
  { targets },
  { innerSizes: study, boundaryDigits: 1, targetCv: 0.1 },
];
const onOneThread = [];

describe.each([1, 2])('with %i helper threads', (count) => {
  test('every kind of goal gets the design that one thread finds', async () => {
    const { team, seen } = eagerTeam(count);
    for (const [at, goal] of GOALS.entries()) {
      const alone = (onOneThread[at] ??= stratify({ ...BASE, ...goal }));
      seen.helped = 0;
      // A helper that is still starting is not waited for, so it can take several tries until one has helped.
      while (seen.helped === 0) {
        expect(solveWith({ ...BASE, ...goal }, { team })).toEqual(alone);
        await setTimeout(50);
      }
    }
  });
});

test('whenever it is told to stop, a joint search gives a design that meets the limits, and says that it was cut short', () => {
  let looks = 0;
  const best = solveWith({ ...BASE, targets }, { shouldStop: () => ++looks < 0 });
  for (const share of [0, 0.01, 0.3]) {
    let left = share * looks;
    const design = solveWith({ ...BASE, targets }, { shouldStop: () => left-- <= 0 });
    expect(design.targets.every(({ cv, targetCv }) => cv <= targetCv)).toBe(true);
    expect(design.sampleSizeLowerBound).toBeLessThanOrEqual(best.sampleSize);
    expect(design.warnings[0].code).toMatch(/^(TIME_LIMIT|FIGURES_CUT_SHORT)$/);
  }
});

test('a search under targets that gets no time meets them with far less than a census', () => {
  const unhurried = stratify({ ...BASE, targets });
  const hurried = stratify({ ...BASE, targets }, { shouldStop: () => true });
  expect(hurried.targets.filter(({ cv, targetCv }) => cv > targetCv)).toEqual([]);
  expect(hurried.sampleSize).toBeLessThan(2 * unhurried.sampleSize);
});
