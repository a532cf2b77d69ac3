import { buy } from '../allocation/buySample.js';
import { Moments } from '../frame/Moments.js';
import { leastSample } from '../leastSample.js';
import { type Cuts, type Problem, spreadOf, varianceFactor } from '../Problem.js';
import type { Clock } from './Clock.js';

/**
 * Moves each boundary in turn to the cut nearby where its two strata cost least. Where Y is mostly noise the cost is
 * ragged, and the ends of wide cells seldom hit its dips. It tries `reach` units either way.
 */
export function scanCuts(problem: Problem, price: number, start: Cuts, reach: number, clock: Clock): Cuts {
  const { units, weights, minStratumSize, responseRates, correction } = problem;
  const cuts = [...start];
  const single = new Moments();
  /** The cost of a stratum for each cut from `from` to `to`, with its other end fixed. */
  const costsOf = (stratum: number, fixed: number, from: number, to: number) => {
    const [count, step] = [Math.abs(to - from) + 1, to > from ? 1 : -1];
    const spreads = new Float64Array(count);
    weights.forEach((weight, index) => {
      const study = units.studies[index];
      const moments = study.between(Math.min(fixed, from), Math.max(fixed, from));
      for (let at = 0, unit = step > 0 ? from : from - 1; at < count; at++, unit += step) {
        spreads[at] += weight * spreadOf(moments, problem);
        if (at + 1 < count) moments.add(study.between(unit, unit + 1, single));
      }
    });
    clock.spend((count * weights.length) >> 2);
    const [rate, isTakeAll] = [responseRates[stratum], problem.takeAllTop && fixed === units.count];
    return spreads.map((spread, at) => {
      const size = Math.abs(from + step * at - fixed);
      const sample = buy((size * spread) / (rate * price), leastSample(problem, size, isTakeAll), size);
      return price * sample + spread * varianceFactor(size, sample, rate, correction);
    });
  };
  for (let at = 1; at < cuts.length - 1; at++) {
    const [low, high] = [
      Math.max(cuts[at] - reach, cuts[at - 1] + minStratumSize),
      Math.min(cuts[at] + reach, cuts[at + 1] - minStratumSize),
    ];
    if (low >= high || cuts[at] > high) continue;
    const [below, above] = [costsOf(at - 1, cuts[at - 1], low, high), costsOf(at, cuts[at + 1], high, low)];
    const costAt = (cut: number) => below[cut - low] + above[high - cut];
    for (let cut = low, least = costAt(cuts[at]); cut <= high; cut++) {
      if (costAt(cut) < least && units.isCut(cut)) [cuts[at], least] = [cut, costAt(cut)];
    }
  }
  return cuts;
}
