// Checks that several fields share. Each gives the value in its normal form.
import { formatCount, InputError, percentHint, quote, refuse } from '../base/index.js';

export const MAX_STRATA = 50;
/** Of all targets together. */
export const MAX_LIMITS = 20_000;

export const none = () => [];

export function checkCv(cv: number, name: string): number {
  if (cv > 0 && cv < 1) return cv;
  throw refuse(name, `${name} is a fraction above 0 and below 1, not ${cv}.${percentHint(cv)}`, { given: cv });
}

export function checkConfidence(given: number, name: string): number {
  if (given > 0 && given <= 0.999999) return given;
  throw refuse(name, `${name} is a fraction above 0 and below 1, not ${given}.${percentHint(given)}`, { given });
}

export function checkRates(rates: readonly number[], name: string): readonly number[] {
  const index = rates.findIndex((rate) => rate < 0.001 || rate > 1);
  if (index < 0) return rates;
  const given = rates[index];
  const message = `A response rate is a fraction from 0.001 to 1, not ${given}.${percentHint(given)}`;
  throw refuse(name, message, { position: index + 1, given, least: 0.001, most: 1 });
}

export function checkRising(boundaries: readonly number[], name: string): readonly number[] {
  checkMost(boundaries.length + 1, [MAX_STRATA, 'strata'], name);
  const index = boundaries.findIndex((boundary, at) => at > 0 && boundary <= boundaries[at - 1]);
  if (index < 0) return boundaries;
  const [previous, given] = boundaries.slice(index - 1);
  throw refuse(name, `Boundaries must rise, but ${given} follows ${previous}.`, {
    position: index + 1,
    given,
    previous,
  });
}

export function checkMost(given: number, [most, things]: readonly [number, string], name: string): number {
  if (given <= most) return given;
  const message = `At most ${formatCount(most)} ${things} are supported, not ${formatCount(given)}.`;
  throw new InputError('LIMIT_EXCEEDED', name, message, { given, most });
}

export function sortedSet(texts: readonly string[]): string[] {
  return texts.toSorted().filter((text, at, sorted) => at === 0 || text !== sorted[at - 1]);
}

/** Sorts by label, and refuses one that stands twice. */
export function byLabel(prefix: string) {
  return (items: readonly { readonly label: string }[], name: string) => {
    const labels = new Set<string>();
    const index = items.findIndex(({ label }) => labels.size === labels.add(label).size);
    if (index < 0) return items.toSorted((a, b) => (a.label < b.label ? -1 : 1));
    const { label } = items[index];
    throw refuse(name, `${prefix}${quote(label)} is overridden twice.`, { position: index + 1, label });
  };
}

export function checkDistinct(names: readonly string[], name: string): readonly string[] {
  const index = names.findIndex((column, at) => names.indexOf(column) < at);
  if (index < 0) return names;
  throw refuse(name, `${name} names "${names[index]}" twice. Give it once.`, { position: index + 1 });
}

export function checkPositive(given: number, name: string): number {
  if (given > 0) return given;
  throw refuse(name, `${name} must be above 0, not ${given}.`, { given });
}
