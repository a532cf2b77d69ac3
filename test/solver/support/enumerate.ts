/**
 * The problem solved by listing every design. It shares no code with the solver, and takes whole study values, whose
 * sums of squares it keeps exact in big integers.
 */

/** N_h S_h², rounded once. */
export function spreadOf(values, varianceDivisor = 'N_MINUS_ONE') {
  const count = BigInt(values.length);
  const sum = values.reduce((total, value) => total + BigInt(value), 0n);
  const squares = values.reduce((total, value) => total + BigInt(value) ** 2n, 0n);
  const divisor = varianceDivisor === 'N' ? values.length : values.length - 1;
  return divisor > 0 ? Number(count * squares - sum * sum) / divisor : 0;
}

/** The input with its defaults, and its units apart from the certainty units, as [size, study] in order of size. */
export function readInput(input) {
  const { sizes, study = sizes, strataCount, takeAllAbove = Infinity, mustTake = [], responseRates = [1] } = input;
  const units = sizes
    .map((size, row) => [size, study[row]])
    .filter(([size], row) => size <= takeAllAbove && !mustTake.includes(row + 1))
    .sort((a, b) => a[0] - b[0]);
  return {
    minStratumSize: 2,
    minStratumSample: input.allocation === 'OPTIMAL' ? 2 : 1,
    ...input,
    units,
    certainCount: sizes.length - units.length,
    total: Number(study.reduce((total, value) => total + BigInt(value), 0n)),
    rates: Array.from({ length: strataCount }, (_, stratum) => responseRates[stratum] ?? responseRates[0]),
  };
}

/** Every way to cut the units, each as its list of strata. */
export function* stratifications(problem, start = 0, stratum = 0) {
  const { units, strataCount, minStratumSize, minStratumSample, rates, varianceDivisor } = problem;
  if (stratum === strataCount) {
    if (start === units.length) yield [];
    return;
  }
  for (let end = start + minStratumSize; end <= units.length; end++) {
    if (units[end]?.[0] === units[end - 1][0]) continue;
    const study = units.slice(start, end).map((unit) => unit[1]);
    const size = end - start;
    const least = Math.min(size, minStratumSample);
    const first = { size, least, spread: spreadOf(study, varianceDivisor), rate: rates[stratum] };
    for (const rest of stratifications(problem, end, stratum + 1)) yield [first, ...rest];
  }
}

/** Every allocation of `sampleSize` within the strata's limits, those that favour lower strata first. */
function* allocations([first, ...others], sampleSize) {
  if (!first) {
    if (sampleSize === 0) yield [];
    return;
  }
  for (let sample = Math.min(first.size, sampleSize); sample >= first.least; sample--) {
    for (const rest of allocations(others, sampleSize - sample)) yield [sample, ...rest];
  }
}

export function varianceOf(strata, samples) {
  return strata.reduce((sum, { size, spread, rate }, index) => sum + spread * (size / (rate * samples[index]) - 1), 0);
}

/** The allocation closest in squares to the proportional shares; undefined where there is none. */
export function roundedShares(strata, sampleSize) {
  const count = strata.reduce((sum, { size }) => sum + size, 0);
  const distance = (samples) =>
    samples.reduce((sum, sample, index) => sum + (sample * count - sampleSize * strata[index].size) ** 2, 0);
  return [...allocations(strata, sampleSize)].sort((a, b) => distance(a) - distance(b))[0];
}

/** The least objective at a sample size, certainty units included, and the stratifications that attain it. */
export function optimum(problem, sampleSize) {
  const sampled = sampleSize - problem.certainCount;
  const scored = [...stratifications(problem)].map((strata) => {
    const shares = strata.map(({ size }) => (sampled * size) / problem.units.length);
    const candidates = problem.allocation === 'OPTIMAL' ? [...allocations(strata, sampled)] : [shares];
    return { strata, variance: Math.min(...candidates.map((samples) => varianceOf(strata, samples))) };
  });
  const variance = Math.min(...scored.map((design) => design.variance));
  const best = scored.filter((design) => design.variance <= variance + 1e-11 * Math.abs(variance));
  return { variance, best: variance < Infinity ? best.map((design) => design.strata) : [] };
}
