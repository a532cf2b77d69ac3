import { leastSamples } from '../allocation/leastSamples.js';
import { measureStrata, sum, type Cuts, type Problem } from '../Problem.js';
import { latestCuts } from '../search/allowedCuts.js';

const BEST_FOR_MINIMUM = 1;
const BEST_FOR_WHOLE = 2;
const ENDS_WHOLE = 4;

/** The sum of the least samples of these strata. */
export function leastSampleSize(problem: Problem, cuts: Cuts): number {
  return sum(leastSamples(measureStrata(problem, cuts), problem.minStratumSample));
}

/**
 * The cuts that need the smallest sample. They matter where `minStratumSample` exceeds `minStratumSize`, since a
 * stratum smaller than the minimum sample needs only its own size.
 */
export function cheapestCuts(problem: Problem): Cuts {
  const { units, strataCount, minStratumSize, minStratumSample } = problem;
  const packed = latestCuts(units, minStratumSize, strataCount);
  const unbeatable = (strataCount - 1) * Math.min(minStratumSize, minStratumSample) + minStratumSample;
  return leastSampleSize(problem, packed) <= unbeatable ? packed : searchCheapest(problem);
}

/**
 * Dynamic programming in O(L N). A stratum from q to p needs min(minimum, p − q), so the best q for either choice is
 * a running minimum. One byte a position notes where those improved, which is enough to trace the cuts back.
 */
function searchCheapest({ units, strataCount, minStratumSize, minStratumSample }: Problem): Cuts {
  let needs = new Float64Array(units.count + 1).fill(Infinity).fill(0, 0, 1);
  const notes = Array.from({ length: strataCount }, () => {
    const note = new Uint8Array(units.count + 1);
    const next = new Float64Array(units.count + 1).fill(Infinity);
    let [forMinimum, forWhole] = [Infinity, Infinity];
    for (let start = 0, end = minStratumSize; end <= units.count; start++, end++) {
      if (needs[start] < forMinimum) note[start] |= BEST_FOR_MINIMUM;
      if (needs[start] - start < forWhole) note[start] |= BEST_FOR_WHOLE;
      forMinimum = Math.min(forMinimum, needs[start]);
      forWhole = Math.min(forWhole, needs[start] - start);
      if (!units.isCut(end)) continue;
      if (forWhole + end < forMinimum + minStratumSample) note[end] |= ENDS_WHOLE;
      next[end] = Math.min(forWhole + end, forMinimum + minStratumSample);
    }
    needs = next;
    return note;
  });

  const cuts = [units.count];
  for (const note of notes.reverse()) {
    const wanted = note[cuts[0]] & ENDS_WHOLE ? BEST_FOR_WHOLE : BEST_FOR_MINIMUM;
    cuts.unshift(note.subarray(0, cuts[0] - minStratumSize + 1).findLastIndex((flags) => flags & wanted));
  }
  return cuts;
}
