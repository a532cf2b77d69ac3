// Writes firms.csv, a synthetic frame: no row stands for a real firm. The same seed gives the same file.
import { writeFileSync } from 'node:fs';

const FIRM_COUNT = 2000;
const REGIONS = { North: 0.15, East: 0.25, South: 0.2, West: 0.4 };
const INDUSTRIES = { Construction: 0.2, Manufacturing: 0.15, Retail: 0.3, Services: 0.35 };
const MEDIAN_TURNOVER = { Construction: 600, Manufacturing: 1500, Retail: 800, Services: 400 };

// The multiplicative generator of Park and Miller, whose products a double holds exactly.
let state = 20_260_101;
const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
const lognormal = (sigma) => Math.exp(sigma * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));

function pick(shares) {
  let rest = uniform();
  return Object.keys(shares).find((name) => (rest -= shares[name]) < 0);
}

const lines = ['id,region,industry,turnover,payroll,prn'];
for (let number = 1; number <= FIRM_COUNT; number++) {
  const industry = pick(INDUSTRIES);
  const turnover = Math.ceil(MEDIAN_TURNOVER[industry] * lognormal(1.3));
  const payroll = Math.ceil(0.25 * turnover * lognormal(0.35));
  const prn = (Math.floor(uniform() * 1e8) / 1e8).toFixed(8);
  lines.push([`F${String(number).padStart(4, '0')}`, pick(REGIONS), industry, turnover, payroll, prn].join(','));
}
writeFileSync(new URL('firms.csv', import.meta.url), `${lines.join('\n')}\n`);
