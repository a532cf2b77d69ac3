const TOTAL =
  '(?:grand |sub[- ]?)?total[est]?|totaal|totaux|sous-total|sum|summ[ae]|suma|soma|somme|zwischensumme|' +
  'gesamt(?:summe|ergebnis)?|insgesamt|zusammen|i alt|yhteensä|razem|ogółem|celkem|összesen|toplam|итого|всего|' +
  '合计|总计|合計|總計|합계';

const STATISTIC = 'mean|average|median|count|minimum|maximum';

const PLAIN_LABEL = new RegExp(
  `^\\P{L}*(?:${TOTAL}|${STATISTIC}|total g[eé]n[eé]ral|total geral)\\P{L}*$| total:?$`,
  'iu',
);

const STATISTIC_LABEL = new RegExp(`^(?:${STATISTIC}):?$`, 'i');

const ANY_LABEL = new RegExp(`^[-*=# ]*(?:${TOTAL}|${STATISTIC}|all|overall)(?:$|[ :.*(=-])| total:?$`, 'i');

/** "Total", "Subtotal:" or "North total": hardly the name of a unit. */
export function labelsTotal(text: string): boolean {
  return PLAIN_LABEL.test(text);
}

/** "Average" also grades units, so it labels a row only where it stands once. */
export function labelsStatistic(text: string): boolean {
  return STATISTIC_LABEL.test(text);
}

/** Also "Total North" and "All farms", which only their sums tell apart from "Total Foods Ltd". */
export function mayLabelTotal(text: string): boolean {
  // Most cells are numbers, which the first test turns away cheaply.
  return !isDigit(text.charCodeAt(0)) && text.length > 1 && ANY_LABEL.test(text);
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
