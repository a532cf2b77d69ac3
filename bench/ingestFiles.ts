import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

const NAMES = ['id', 'region', 'turnover', 'staff', 'prn'];
const BLOCK = 10_000;

/** How a header and a unit's five cells are saved. `peerOptions` lets csv-parse read the file. */
export const DIALECTS = {
  plain: { header: NAMES.join(), line: (cells) => cells.join(), peerOptions: {} },
  'texts in quotes': {
    header: NAMES.map((name) => `"${name}"`).join(),
    line: ([id, region, ...numbers]) => `"${id}","${region}",${numbers.join()}`,
    peerOptions: {},
  },
  'commas inside quotes': {
    header: NAMES.join(),
    line: ([id, region, ...numbers]) => `${id},"${region}, north",${numbers.join()}`,
    peerOptions: {},
  },
  'title, semicolons, 1.234,5': {
    header: `Firms of 2024\r\n${NAMES.join(';')}\r`,
    line: (cells) =>
      `${cells
        .join(';')
        .replaceAll('.', ',')
        .replace(/\B(?=(\d{3})+,\d\d;)/g, '.')}\r`,
    peerOptions: { delimiter: ';', from_line: 2 },
  },
};

/** The same synthetic firms in every dialect, with their ids in no order, which is the slower case. */
export function writeFrame(path, rowCount, { header, line }) {
  return pipeline(function* () {
    yield `${header}\n`;
    for (let start = 0; start < rowCount; start += BLOCK) {
      yield Array.from({ length: Math.min(BLOCK, rowCount - start) }, (_, row) => `${line(firm(start + row))}\n`).join(
        '',
      );
    }
  }, createWriteStream(path));
}

/** Multiples of an irrational number spread evenly, without a generator's state. */
function firm(row) {
  const [size, staff, prn] = [Math.SQRT2, Math.PI, Math.E].map((step) => ((row + 1) * step) % 1);
  const id = `F${String((row * 61_803_399) % 1e8).padStart(8, '0')}`;
  return [id, `region ${row % 20}`, (100 / (1 - size) ** 0.9).toFixed(2), Math.floor(500 * staff ** 3), prn.toFixed(6)];
}
