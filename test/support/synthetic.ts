/** Seeded populations, for the tests and the benchmark. */

/** Uniform numbers in (0, 1): a Weyl sequence through the 32-bit finaliser of MurmurHash3, two words a number. */
function randomSource(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d);
  const word = () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  return () => (word() * 2 ** 20 + (word() >>> 12) + 0.5) / 2 ** 52;
}

function normal(random) {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

const lognormal = (random) => Math.exp(5 + 1.5 * normal(random));

/** Each draws one size. */
export const SHAPES = {
  lognormal,
  uniform: (random) => 1000 * random(),
  pareto: (random) => random() ** (-1 / 1.2),
  tied: (random) => Math.round(Math.exp(1 + 1.2 * normal(random))),
  halfZero: (random) => (random() < 0.5 ? 0 : lognormal(random)),
  signed: (random) => (random() < 0.3 ? -1 : 1) * lognormal(random),
  outliers: (random) => (random() < 0.03 ? 1e9 * random() : 100 * random()),
  farClusters: (random) => 1e12 * Math.floor(3 * random()) + Math.floor(100 * random() ** 2),
};

/** Each draws the study value of a unit of this size. */
export const STUDIES = {
  size: (size) => size,
  noisy: (size, random) => size * Math.exp(0.3 * normal(random)),
  unrelated: (_size, random) => 10 + normal(random),
  rare: (size, random) => (random() < 0.15 ? size : 0),
  falling: (size, random) => 1000 / (1 + Math.abs(size)) + random(),
};

export function population(shape, count, seed, studyKind = 'size') {
  const random = randomSource(seed);
  const sizes = Array.from({ length: count }, () => SHAPES[shape](random));
  return { sizes, study: studyKind === 'size' ? sizes : sizes.map((size) => STUDIES[studyKind](size, random)) };
}
