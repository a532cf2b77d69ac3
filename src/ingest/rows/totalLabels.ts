import { startOf } from '../frame/TextBuilder.js';
import type { Cells } from '../table/Cells.js';
import type { Grid } from '../table/Grid.js';

const TOTALS = (
  'total,totals,totale,totalt,grand total,subtotal,subtotals,sub total,sub-total,totaal,subtotaal,eindtotaal,totaux,' +
  'sous-total,sum,summa,summe,suma,soma,somme,zwischensumme,gesamt,gesamtsumme,gesamtergebnis,insgesamt,zusammen,' +
  'i alt,yhteensä,razem,ogółem,celkem,összesen,toplam,итого,всего,合计,总计,小计,合計,總計,総計,小計,합계'
).split(',');

/** The differences of totals in a statement of accounts. */
const RESULTS = ['net income', 'net profit', 'net loss', 'net operating income', 'gross profit'];

/** Words that also stand in the names of units, so that only a sum shows a total. */
const HINTS = [...TOTALS, ...RESULTS, 'all', 'overall', 'result', 'ergebnis', 'итог', '集計', '汇总'];

/** What a ledger calls the balance at the start or the end of an account or a page. */
const BALANCES = (
  'balance,opening balance,closing balance,beginning balance,starting balance,ending balance,previous balance,' +
  'ledger balance,account balance,brought forward,carried forward,saldo,anfangssaldo,endsaldo,saldovortrag,übertrag,' +
  'beginsaldo,eindsaldo,solde,report à nouveau'
).split(',');

const STATISTICS = {
  mean: ['mean', 'average', 'avg', 'mittelwert', 'durchschnitt', 'moyenne', 'promedio', 'média'],
  median: ['median', 'médiane', 'mediana'],
  count: ['count', 'anzahl'],
  min: ['min', 'minimum'],
  max: ['max', 'maximum'],
  deviation: [
    'sd',
    'std',
    'stdev',
    'stddev',
    'std dev',
    'st dev',
    'std deviation',
    'standard deviation',
    'standardabweichung',
    'écart type',
  ],
  variance: ['var', 'variance', 'varianz'],
} as const;

export type Statistic = keyof typeof STATISTICS;

export function statisticOf(label: string): Statistic | undefined {
  const words = label
    .toLowerCase()
    .replace(/[-.: ]+/g, ' ')
    .trim();
  return (Object.keys(STATISTICS) as Statistic[]).find((name) => STATISTICS[name].some((word) => word === words));
}

/**
 * `total` is hardly the name of a unit: "Total", "Subtotal:", "North total". A `hint` may be one: "Total North" and
 * "North Sum" are like "Total Foods" and "Dim Sum". Ledgers mark their subtotals with stars, which are hints too.
 */
export type LabelKind = 'total' | 'hint' | 'balance' | 'statistic';

const TOTAL = new RegExp(
  `^[-*=# ]*(?:${TOTALS.join('|')}|total g[eé]n[eé]ral|total geral)\\P{L}*$|^(?:sub-?)?totals? for |^sub-?total | (?:total|ergebnis|итог|集計|汇总):?$`,
  'iu',
);

const HINT = new RegExp(`^[-*=# ]*(?:${HINTS.join('|')})(?:$|[ :.*(=-])| (?:${HINTS.join('|')}):?$|^\\*+$`, 'iu');

/** One of those words alone, or before such as "b/f" or "as at 1 May". "Balance Foods" is a name. */
const BALANCE = new RegExp(
  `^(?:${BALANCES.join('|')})(?:\\P{L}*$| (?:[bc]/?[fd](?:wd)?|brought|carried|forward|due|as|at|on|per|from|for|of|ini[ct]ial|final|anterior)\\b)|^(?:open|clos|beginn|end)ing balance\\b`,
  'iu',
);

export function kindOfLabel(text: string): LabelKind | null {
  if (TOTAL.test(text)) return 'total';
  if (BALANCE.test(text)) return 'balance';
  if (HINT.test(text)) return 'hint';
  return text.length < 20 && statisticOf(text) ? 'statistic' : null;
}

export interface Label {
  readonly text: string;
  readonly kind: LabelKind;
  readonly column: number;
  /** The row before it whose name it bears, as "Total Garden" does that of "Garden". */
  readonly heading?: number | undefined;
}

/** The plainest label of each row that has one. Few cells are decoded: most show by their bytes that they are none. */
export function findLabels({ columns, sumRows }: Grid, isUnit: (row: number) => boolean): Map<number, Label> {
  const labels = new Map<number, Label>();
  columns.forEach((cells, column) => {
    const { texts } = cells;
    const { bytes, ends, length } = texts;
    for (let row = 0; (row = findSuspect(bytes, ends, row, length)) < length; row++) {
      if (!isUnit(row)) continue;
      const text = texts.at(row);
      const kind = kindOfLabel(text);
      if (!kind || labels.get(row)?.kind === 'total') continue;
      const heading = findHeading(cells, row, text);
      labels.set(row, { text, kind: heading === undefined ? kind : 'total', column, heading });
    }
  });
  // A formula says as much as the word.
  for (const row of sumRows) labels.set(row, { text: '', column: -1, ...labels.get(row), kind: 'total' });
  return labels;
}

const FURTHEST_HEADING = 500;

function findHeading(cells: Cells, row: number, label: string): number | undefined {
  const name = /^total (?:for )?(.+?):?$/i.exec(label)?.[1] ?? /^(.+) total:?$/i.exec(label)?.[1];
  const size = Buffer.byteLength(name ?? '');
  const isFigures = /^[-\d.,]+$/.test(name ?? '');
  for (let above = row - 1; name && above >= Math.max(0, row - FURTHEST_HEADING); above--) {
    if ((cells.texts.sizeAt(above) || (isFigures ? size : 0)) === size && cells.textAt(above) === name) return above;
  }
  return undefined;
}

const STAR = 0x2a;
const COLON = 0x3a;

/** For each byte: as part of a word, in lower case, or else 0. */
const WORD_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte > 0x7f ? byte : (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a ? byte | 0x20 : 0,
);

const KEY_COUNT = 2 ** 14;

// What a key stands for.
const PART = 1;
const WHOLE = 2;

function nextKey(key: number, byte: number): number {
  return (31 * key + byte) & (KEY_COUNT - 1);
}

/** By a hash of their bytes, the starts of the labels' first words, and those of their last words read backwards. */
const [OPENINGS, ENDINGS] = [1, -1].map((step) => {
  const keys = new Uint8Array(KEY_COUNT);
  for (const word of step > 0 ? [...HINTS, ...BALANCES, ...Object.values(STATISTICS).flat()] : HINTS) {
    for (const spelling of /^[ -~]+$/.test(word)
      ? [word]
      : [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)]) {
      const bytes = step > 0 ? Buffer.from(spelling) : Buffer.from(spelling).reverse();
      let key = 0;
      for (let at = 0; at < 4 && WORD_BYTES[bytes[at]]; at++) keys[(key = nextKey(key, WORD_BYTES[bytes[at]]))] |= PART;
      keys[key] |= WHOLE;
    }
  }
  return keys;
});

/** Whether `keys` has up to four bytes of the word that begins at `from`, going on in steps of `step` up to `end`. */
function hasWord(keys: Uint8Array, bytes: Uint8Array, from: number, step: number, end: number): boolean {
  let key = 0;
  for (let at = from, count = 0; at !== end && count++ < 4 && WORD_BYTES[bytes[at]] !== 0;) {
    key = nextKey(key, WORD_BYTES[bytes[at]]);
    at += step;
    if (keys[key] === 0) return false;
  }
  return keys[key] >= WHOLE;
}

/** The next row that may hold a label, or `length`. */
function findSuspect(bytes: Uint8Array, ends: Uint32Array, row: number, length: number): number {
  for (let start = startOf(ends, row); row < length; start = ends[row++]) {
    const end = ends[row];
    if (start === end) continue;
    const last = end - (bytes[end - 1] === COLON ? 2 : 1);
    if (bytes[last] > COLON && hasWord(ENDINGS, bytes, last, -1, start - 1)) break;
    let first = start;
    while (first < end && (bytes[first] < 0x30 || bytes[first] === 0x3d)) first++;
    if (first === end ? bytes[start] === STAR : hasWord(OPENINGS, bytes, first, 1, end)) break;
  }
  return row;
}
