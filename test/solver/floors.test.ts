import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sortColumns } from '../../src/solver/frame/sortColumns.js';
import { SortedUnits } from '../../src/solver/frame/SortedUnits.js';
import { Arc } from '../../src/solver/search/Arc.js';
import { CountedCost } from '../../src/solver/search/CountedCost.js';
import { PricedCost } from '../../src/solver/search/PricedCost.js';
import { ProportionalCost } from '../../src/solver/search/ProportionalCost.js';
import { Span } from '../../src/solver/search/Span.js';
import { spreadOf } from './support/enumerate.js';
import { range, runs } from './support/expectations.js';
import { population, SHAPES, STUDIES } from '../support/synthetic.js';

// A bound that is slightly too high seldom changes an optimum, so each one is checked for itself, at every cut.
const arcs = fc.record({
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  studyKind: fc.constantFrom('size', ...Object.keys(STUDIES)),
  seed: fc.nat(),
  first: fc.nat(50),
  lengths: fc.tuple(fc.nat(9), fc.integer({ min: 1, max: 50 }), fc.nat(9)),
  sample: fc.integer({ min: 1, max: 8 }),
  rate: fc.constantFrom(1, 0.6),
  minStratumSample: fc.constantFrom(1, 2, 5),
  varianceDivisor: fc.constantFrom('N_MINUS_ONE', 'N'),
});

function wholeUnits(shape, studyKind, seed) {
  const drawn = population(shape, 120, seed, studyKind);
  const toWhole = (values) => Float64Array.from(values, (value) => Math.round(100 * value));
  const sizes = toWhole(drawn.sizes);
  return new SortedUnits(sortColumns(sizes, studyKind === 'size' ? sizes : toWhole(drawn.study)));
}

it("keeps every cost's floors below the cost of every stratum between two spans", () => {
  const property = fc.property(arcs, ({ shape, studyKind, seed, first, lengths, sample, rate, ...options }) => {
    const units = wholeUnits(shape, studyKind, seed);
    let position = first;
    const [a, b, c, d] = [0, ...lengths].map((length) => units.cutAtOrAbove((position += length)));
    fc.pre(b < c);

    const problem = { units, strataCount: 1, minStratumSize: 1, responseRates: [rate], ...options };
    const arc = new Arc(problem);
    arc.measureApart(new Span(units, a, b), units.moments.between(b, c), new Span(units, c, d));
    const price = (1 + arc.spreadAt(1) * (d - a)) / sample ** 2;
    const costs = [new ProportionalCost([3], 1), new CountedCost(problem), new PricedCost(problem, 1, price)];
    for (const cost of costs) cost.measureFloors(arc, 0, sample);

    for (const start of range(a, b).filter((cut) => units.isCut(cut))) {
      for (const end of range(c, d).filter((cut) => units.isCut(cut))) {
        const size = end - start;
        const spread = spreadOf([...units.study.subarray(start, end)], options.varianceDivisor);
        const allowed = range(Math.min(size, options.minStratumSample), size);
        const variance = (taken) => (allowed.includes(taken) ? spread * (size / (rate * taken) - 1) : Infinity);
        const truths = [3 * spread, variance(sample), Math.min(...allowed.map((k) => variance(k) + price * k))];

        const [u, v] = [(start - a) / (b - a || 1), (end - c) / (d - c || 1)];
        const weights = [(1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v];
        costs.forEach(({ floors }, index) => {
          const floor = weights.reduce((sum, weight, pair) => (weight > 0 ? sum + weight * floors[pair] : sum), 0);
          expect(floor).toBeLessThanOrEqual(truths[index] * (1 + 1e-12));
        });
      }
    }
  });
  fc.assert(property, runs(600));
});

it("keeps a span's running sums within its stated distances of their chords", () => {
  const property = fc.property(arcs, ({ shape, studyKind, seed, first, lengths }) => {
    const units = wholeUnits(shape, studyKind, seed);
    const span = new Span(units, units.cutAtOrAbove(first), units.cutAtOrAbove(first + lengths[1]));
    const { count, mean, rest, sse } = span.moments;
    let [sum, squares] = [0, 0];
    for (let unit = span.low; unit < span.high - 1; unit++) {
      const deviation = units.study[unit] - mean - rest;
      sum += deviation;
      squares += deviation ** 2 - sse / count;
      if (!units.isCut(unit + 1)) continue;
      expect(Math.max(-sum - span.sumBelow, sum - span.sumAbove)).toBeLessThanOrEqual(1e-12 * Math.sqrt(sse));
      expect(Math.max(-squares - span.squaresBelow, squares - span.squaresAbove)).toBeLessThanOrEqual(0);
    }
  });
  fc.assert(property, runs(300));
});
