import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/index.js';
import { prepareUnits, stratify } from '../../src/solver/index.js';
import { decideSample } from '../../src/solver/joint/decideSample.js';
import { meetTargets } from '../../src/solver/joint/meetTargets.js';
import { planJointly } from '../../src/solver/joint/solveJointly.js';
import { readRequest } from '../../src/solver/readRequest.js';
import { Clock } from '../../src/solver/search/Clock.js';
import { population } from '../support/synthetic.js';
import { allocations, readInput, spreadOf, stratifications, varianceOf } from './support/enumerate.js';
import { attempt, codes, column, expectNear, expectRefusal, range, runs } from './support/expectations.js';

const whole = (min, max) => fc.integer({ min, max });
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Up to three domains, each of distinct sizes enough for its strata, with two study variables and any options. */
const frames = fc
  .record({
    domains: fc.array(fc.uniqueArray(whole(1, 300), { minLength: 6, maxLength: 7 }), { minLength: 1, maxLength: 3 }),
    seed: fc.nat(),
    strataCount: whole(1, 3),
    minStratumSample: whole(1, 3),
    allowFewerStrata: fc.boolean(),
    takeAllTop: fc.constantFrom(false, false, true),
    responseRates: fc.constantFrom([1], [1], [0.9]),
    varianceDivisor: fc.constantFrom('N_MINUS_ONE', 'N'),
    isNoisy: fc.boolean(),
    hasGiant: fc.boolean(),
  })
  .map(({ domains, seed, isNoisy, hasGiant, ...options }) => {
    const own = domains.map((sizes, index) => (hasGiant && index === 0 ? [...sizes, 900] : sizes));
    const sizes = own.flat();
    const draws = population('uniform', 2 * sizes.length, seed).sizes.map(Math.ceil);
    return {
      options: { ...options, sizes, takeAllAbove: 500, allocation: 'OPTIMAL' },
      region: own.flatMap(({ length }, index) => Array(length).fill(index)),
      first: sizes.map((size, row) => size + (draws[row] % 40)),
      second: draws.slice(sizes.length),
      variances: isNoisy ? sizes.map((size) => size * size) : undefined,
    };
  });

/** For each domain, every design: its sample size and the variance of each of the two variables. */
function designsOf({ options, region, first, second, variances }) {
  return [...new Set(region)].map((label) => {
    const own = (values) => values?.filter((_, row) => region[row] === label);
    const problem = readInput({ ...options, sizes: own(options.sizes), study: own(first), variances: own(variances) });
    const spreadOfSecond = (rows) =>
      spreadOf(
        rows.map((row) => own(second)[row]),
        options.varianceDivisor,
      );
    return [...stratifications(problem)].flatMap((strata) => {
      const others = strata.map((stratum) => ({ ...stratum, spread: spreadOfSecond(stratum.rows) }));
      return range(1, problem.rows.length).flatMap((sampleSize) =>
        [...allocations(strata, sampleSize)].map((samples) => ({
          sampleSize: sampleSize + problem.certainCount,
          variances: [varianceOf(strata, samples), varianceOf(others, samples)],
          key: JSON.stringify([strata.map(({ size }) => size), samples]),
        })),
      );
    });
  });
}

/** The designs that no other with the same sample beats in both variables. */
function undominated(designs) {
  const ordered = designs.toSorted((a, b) => a.sampleSize - b.sampleSize || a.variances[0] - b.variances[0]);
  const kept = [];
  for (const design of ordered) {
    const last = kept.at(-1);
    if (last?.sampleSize !== design.sampleSize || design.variances[1] < last.variances[1]) kept.push(design);
  }
  return kept;
}

/** One design from each domain, in every way. */
function combinations(domains) {
  return domains.reduce(
    (sofar, designs) => sofar.flatMap((some) => undominated(designs).map((it) => [...some, it])),
    [[]],
  );
}

const sampleOf = (designs) => sum(designs.map(({ sampleSize }) => sampleSize));

/** The solver's design as the enumeration holds it, which shows that it is allowed. */
function findAmong(domains, design) {
  return design.domains.map(({ strata }, index) => {
    const cut = strata.filter(({ kind }) => kind !== 'CERTAINTY');
    const key = JSON.stringify([cut.map((it) => it.populationSize), cut.map((it) => it.sampleSize)]);
    const found = domains[index].find((candidate) => candidate.key === key);
    expect(found, key).toBeDefined();
    return found;
  });
}

/** The first variable is limited overall and in each domain, and the second overall. */
function withTargets(frame, [overall, each, other]) {
  const { options, region, first, second, variances } = frame;
  const input = {
    ...options,
    domainColumns: [region],
    targets: [
      { column: first, varianceColumn: variances, cv: overall },
      { column: first, varianceColumn: variances, by: [region], cv: each },
      { column: second, cv: other },
    ],
  };
  const cvOf = (designs, study, total) => Math.sqrt(sum(designs.map((it) => it.variances[study]))) / total;
  const totals = [...new Set(region)].map((label) => sum(first.filter((_, row) => region[row] === label)));
  const cvsOf = (designs) => [
    cvOf(designs, 0, sum(first)),
    ...designs.map((design, index) => cvOf([design], 0, totals[index])),
    cvOf(designs, 1, sum(second)),
  ];
  const limits = [overall, ...totals.map(() => each), other];
  return { input, cvsOf, factorOf: (designs) => Math.max(...cvsOf(designs).map((cv, index) => cv / limits[index])) };
}

const cvs = fc.tuple(...[0, 1, 2].map(() => fc.constantFrom(0.61, 0.33, 0.21, 0.13, 0.07)));
const stops = fc.option(whole(0, 30), { freq: 2 });

function stoppingAfter(looks) {
  let looked = 0;
  return { shouldStop: () => looks !== null && ++looked > looks };
}

describe('against enumeration', () => {
  it('finds the least variance for one sample in all, and bounds it when stopped', () => {
    let solved = 0;
    const property = fc.property(frames, whole(0, 12), stops, (frame, unsampled, looks) => {
      const { options, region, first, variances } = frame;
      const totalSampleSize = Math.max(1, options.sizes.length - unsampled);
      const domains = designsOf(frame);
      const varianceIn = (designs) => sum(designs.map((it) => it.variances[0]));
      const best = combinations(domains)
        .filter((designs) => sampleOf(designs) === totalSampleSize)
        .reduce((least, designs) => Math.min(least, varianceIn(designs)), Infinity);
      const input = { ...options, study: first, variances, domainColumns: [region], totalSampleSize };
      const design = attempt(input, stoppingAfter(looks));
      if (design instanceof InputError) return void expect([design.code, best]).toEqual(['INFEASIBLE', Infinity]);

      solved++;
      expect(design.sampleSize).toBe(totalSampleSize);
      expectNear(design.variance, varianceIn(findAmong(domains, design)));
      expect(design.objective.lowerBound).toBeLessThanOrEqual(best);
      expect(codes(design).includes('TIME_LIMIT')).toBe(!design.objective.proven);
      if (looks === null) expect(design.objective.proven).toBe(true);
      if (design.objective.proven) expectNear(design.variance, best);
    });
    fc.assert(property, runs(150));
    expect(solved).toBeGreaterThan(80);
  });

  it('meets every limit, with a bound that is never above the smallest sample', () => {
    let finished = 0;
    const property = fc.property(frames, cvs, stops, (frame, limits, looks) => {
      const { input, cvsOf, factorOf } = withTargets(frame, limits);
      const domains = designsOf(frame);
      const smallest = combinations(domains)
        .filter((designs) => factorOf(designs) <= 1)
        .reduce((least, designs) => Math.min(least, sampleOf(designs)), Infinity);
      const design = attempt(input, stoppingAfter(looks));
      if (design instanceof InputError) return void expect([design.code, smallest]).toEqual(['INFEASIBLE', Infinity]);

      const real = cvsOf(findAmong(domains, design));
      design.targets.forEach(({ cv }, index) => expectNear(cv, real[index]));
      const isMet = design.targets.every(({ cv, targetCv }) => cv <= targetCv);
      expect(isMet).toBe(looks === null || !codes(design).includes('TARGET_NOT_MET'));
      expect(design.cv).toBe(design.targets[0].cv);
      expect(design.sampleSizeLowerBound).toBeLessThanOrEqual(smallest);
      expect(design.objective.proven).toBe(isMet && design.sampleSize === design.sampleSizeLowerBound);
      if (looks !== null) return;
      finished++;
      expect([design.sampleSize, design.objective.proven]).toEqual([smallest, true]);
    });
    fc.assert(property, runs(150));
    expect(finished).toBeGreaterThan(40);
  });

  // The earlier stages nearly always find the best design, which would hide a wrong "there is none".
  it('tells by listing designs whether a sample can meet the limits, at any prices', () => {
    let decided = 0;
    const property = fc.property(frames, cvs, fc.constantFrom(1, 1, 0.2, 5), (frame, limits, distortion) => {
      const { input, factorOf } = withTargets(frame, limits);
      const design = attempt(input);
      fc.pre(!(design instanceof InputError));
      const smallest = combinations(designsOf(frame))
        .filter((designs) => factorOf(designs) <= 1)
        .reduce((least, designs) => Math.min(least, sampleOf(designs)), Infinity);
      const sampled = smallest - input.sizes.filter((size) => size > input.takeAllAbove).length;
      const clock = new Clock(60);
      const { frame: units, settings } = readRequest(input);
      const { whole } = planJointly(prepareUnits(units, settings), settings, clock);
      const { dual } = meetTargets(whole, clock);
      dual.multipliers[0] *= distortion;
      const decide = (sampleSize) => decideSample(whole, dual, sampleSize, clock);
      expect(decide(sampled - 1)).toBeNull();
      expect(sampleOf(decide(sampled))).toBe(sampled);
      decided++;
    });
    fc.assert(property, runs(60));
    expect(decided).toBeGreaterThan(50);
  });

  it('bounds the least common factor for a fixed sample', () => {
    let finished = 0;
    const property = fc.property(frames, cvs, whole(1, 8), stops, (frame, limits, unsampled, looks) => {
      const { input, factorOf } = withTargets(frame, limits);
      const totalSampleSize = Math.max(1, input.sizes.length - unsampled);
      const domains = designsOf(frame);
      const least = combinations(domains)
        .filter((designs) => sampleOf(designs) === totalSampleSize)
        .reduce((lowest, designs) => Math.min(lowest, factorOf(designs)), Infinity);
      const design = attempt({ ...input, totalSampleSize }, stoppingAfter(looks));
      if (design instanceof InputError) return void expect([design.code, least]).toEqual(['INFEASIBLE', Infinity]);

      const { factor, lowerBound } = design.shortfall;
      expect(design.sampleSize).toBe(totalSampleSize);
      expectNear(factor, factorOf(findAmong(domains, design)));
      expect(lowerBound).toBeLessThanOrEqual(least);
      expect(codes(design).includes('TARGET_NOT_MET')).toBe(factor > 1);
      if (looks !== null) return;
      finished++;
      expect(design.objective.proven).toBe(true);
      expectNear(factor, least, 1e-9);
    });
    fc.assert(property, runs(80));
    expect(finished).toBeGreaterThan(20);
  });
});

describe('on a larger frame', () => {
  const { sizes, study } = population('lognormal', 900, 3, 'noisy');
  const other = population('lognormal', 900, 3, 'unrelated').study;
  const region = sizes.map((_, row) => ['east', 'north', 'west'][row % 3]);
  const base = { sizes, strataCount: 4, allocation: 'OPTIMAL' };

  it('shares one sample as well as the best of all ways to split it', () => {
    const varianceOfDomain = (label, sampleSize) => {
      const own = (values) => values.filter((_, row) => region[row] === label);
      return stratify({ ...base, sizes: own(sizes), study: own(study), minStratumSample: 5, sampleSize }).variance;
    };
    const [east, north, west] = ['east', 'north', 'west'].map((label) =>
      range(0, 38).map((sampleSize) => (sampleSize < 11 ? Infinity : varianceOfDomain(label, sampleSize))),
    );
    for (const totalSampleSize of [36, 47, 60]) {
      const splits = east.flatMap((a, i) => north.map((b, j) => a + b + (west[totalSampleSize - i - j] ?? Infinity)));
      const design = stratify({ ...base, study, minStratumSample: 5, domainColumns: [region], totalSampleSize });
      expect([design.objective.proven, ...design.domains.map((it) => it.objective.proven)]).not.toContain(false);
      expectNear(design.variance, Math.min(...splits));
    }
  });

  it('needs just the sample of targetCv for one target, overall or in each domain', () => {
    for (const by of [[], [region]]) {
      const alone = stratify({ ...base, study, domainColumns: by, targetCv: 0.04 });
      const design = stratify({ ...base, domainColumns: by, targets: [{ column: study, by, cv: 0.04 }] });
      expect([design.sampleSize, design.objective.proven]).toEqual([alone.sampleSize, true]);
    }
  });

  it('tells which limits bind, and what loosening each would save', () => {
    const targetsWith = (looser) => [
      { column: study, cv: 0.02 * looser },
      { column: other, by: [region], cv: 0.5, overrides: [{ label: 'west', cv: 0.009 }] },
    ];
    const [design, loosened] = [1, 1.1].map((it) =>
      stratify({ ...base, domainColumns: [region], targets: targetsWith(it) }),
    );
    expect(
      design.targets.map(({ target, label, targetCv, sensitivity }) => [target, label, targetCv, sensitivity > 0]),
    ).toEqual([
      [1, null, 0.02, true],
      [2, 'east', 0.5, false],
      [2, 'north', 0.5, false],
      [2, 'west', 0.009, true],
    ]);
    expect(Math.abs(design.sampleSize - loosened.sampleSize - design.targets[0].sensitivity)).toBeLessThan(2);
  });

  it('proves a factor that one limit decides, and says what two leave open among too many sizes to list', () => {
    const units = population('lognormal', 2500, 1, 'noisy');
    const roots = units.sizes.map(Math.sqrt);
    const [one, two] = [0.02, 0.035].map((cv) => {
      const targets = [
        { column: units.study, cv: 0.1 },
        { column: roots, cv },
      ];
      return stratify({ ...base, sizes: units.sizes, strataCount: 3, totalSampleSize: 50, targets });
    });
    expect([one.objective.proven, two.objective.proven]).toEqual([true, false]);
    expect(two.warnings).toContainEqual({ code: 'GAP_OPEN', message: expect.stringMatching(/up to 0\.\d+% lower/) });
  });

  it('allocates to given boundaries, and keeps an earlier sample', () => {
    const targets = [study, other].map((values) => ({ column: values, cv: 0.03 }));
    const earlier = stratify({ sizes, boundaries: [100, 1000], sampleSize: 90 });
    const free = stratify({ sizes, boundaries: [100, 1000], allocation: 'OPTIMAL', targets });
    const kept = stratify({ sizes, keptStrata: earlier.strata, allocation: 'OPTIMAL', targets });
    expect([free.boundaries, free.objective.proven]).toEqual([[100, 1000], true]);
    expect(free.strata[0].sampleSize).toBeLessThan(earlier.strata[0].sampleSize);
    column(kept, 'sampleSize').forEach((it, index) =>
      expect(it).toBeGreaterThanOrEqual(earlier.strata[index].sampleSize),
    );
    for (const { cv } of [...free.targets, ...kept.targets]) expect(cv).toBeLessThanOrEqual(0.03);
  });

  it('refuses by name what no sample can meet, and too many limits', () => {
    const by = { ...base, domainColumns: [region] };
    const overrides = [{ label: 'north', responseRates: [0.5] }];
    const each = (values, cv) => [{ column: values, by: [region], cv }];
    expectRefusal(
      { ...by, domainOverrides: overrides, targets: each(study, 0.01) },
      'INFEASIBLE',
      'targets',
      /^Target 1, "north": .*census/,
    );
    const zeroInWest = study.map((value, row) => (region[row] === 'west' ? 0 : value));
    expectRefusal(
      { ...by, targets: each(zeroInWest, 0.1) },
      'BAD_USER_INPUT',
      'targets',
      /^Target 1, "west": .*sum to 0/,
    );
    expectRefusal({ ...by, totalSampleSize: 20 }, 'INFEASIBLE', 'totalSampleSize', /at least 24/);
    expectRefusal({ ...base, targets: each(study, 0.1) }, 'BAD_USER_INPUT', 'targets', /domainColumns/);
    expectRefusal({ ...by, targets: Array(21).fill(each(study, 0.1)[0]) }, 'LIMIT_EXCEEDED', 'targets', /20 targets/);
    const rows = range(1, 1001);
    const targets = Array(20).fill({ column: rows, by: [rows], cv: 0.1 });
    expectRefusal({ ...base, sizes: rows, domainColumns: [rows], targets }, 'LIMIT_EXCEEDED', 'targets', /make 20,020/);
  });
});
