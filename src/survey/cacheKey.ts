// Stored runs are verified against the two rules of `cacheKeyOf`, so neither ever changes.
import { hash } from 'node:crypto';
import { type Fields, OPTIONS, type RunSettings } from '../request/index.js';
import { preparationKey } from '../solver/index.js';
import { choiceIn } from './chooseColumns.js';

/** The settings that solver version 1 had, in the order in which it hashed them. */
export const FIRST_SETTINGS = [
  'strataCount',
  'sampleSize',
  'targetCv',
  'allocation',
  'method',
  'boundaries',
  'binCount',
  'minStratumSize',
  'minStratumSample',
  'takeAllAbove',
  'mustTake',
  'responseRates',
  'domainOverrides',
  'excludeMissing',
  'varianceDivisor',
  'sizeColumn',
  'studyColumn',
  'domainColumns',
] as const;

const FIRST_OVERRIDES = ['label', 'strataCount', 'sampleSize', 'targetCv', 'boundaries'] as const;

/** Covers all that can change a result but the time limit, which matters only to a search that it cut short. */
export function cacheKeyOf(solverVersion: string, datasetId: string, settings: RunSettings): string {
  return cacheKeysOf([solverVersion], datasetId, settings)[0];
}

/** Each is the hash of the JSON of [version, datasetId, options]. The options may be long, so they are written once. */
export function cacheKeysOf(versions: readonly string[], datasetId: string, settings: RunSettings): string[] {
  const inUse = JSON.stringify(optionsInUse(settings));
  return versions.map((version) => {
    const options = (version === '1' && inFirstForm(settings, inUse)) || inUse;
    return hash('sha256', `[${JSON.stringify(version)},${JSON.stringify(datasetId)},${options}]`);
  });
}

/**
 * Sorted by name, and without those that are off. A later option is off at its default, so it changes no key. Those of
 * version 1, and the fields within an option, are off where they are null or false, and an option's empty list is too.
 */
function optionsInUse(settings: object): object {
  const inUse = Object.entries(settings).filter(([name, value]) => {
    const isLater = !FIRST_SETTINGS.some((first) => first === name);
    const option = isLater ? (OPTIONS as Partial<Fields>)[name] : undefined;
    const off = option?.default ?? option?.fallback?.({} as never) ?? false;
    return (
      name !== 'timeLimitSeconds' && value != null && value !== off && !(Array.isArray(value) && value.length === 0)
    );
  });
  return sorted(inUse);
}

function canonical(value: unknown): unknown {
  if (Array.isArray(value)) return typeof value[0] === 'string' ? value : value.map(canonical);
  if (typeof value !== 'object' || value === null) return value;
  return sorted(Object.entries(value).filter(([, part]) => part != null && part !== false));
}

function sorted(entries: [string, unknown][]): object {
  return Object.fromEntries(
    entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, part]) => [name, canonical(part)]),
  );
}

/** Version 1 hashed every option that it had, in a fixed order. Null for settings that use a later one. */
function inFirstForm(settings: RunSettings, inUse: string): string | null {
  const first = {
    ...pick(settings, FIRST_SETTINGS),
    domainOverrides: settings.domainOverrides.map((override) => pick(override, FIRST_OVERRIDES)),
  };
  return JSON.stringify(optionsInUse(first)) === inUse ? JSON.stringify(first) : null;
}

function pick<Whole>(whole: Whole, names: readonly (keyof Whole)[]): object {
  return Object.fromEntries(names.map((name) => [name, whole[name]]));
}

/** Equal for settings that can share one preparation of a dataset. It is never stored. */
export function digestOfPreparation(settings: RunSettings): string {
  // A stored run's settings come back with their fields in another order.
  const parts = [choiceIn(settings), preparationKey(settings, settings.innerSizeColumn !== null)];
  return hash('sha256', JSON.stringify(canonical(parts)));
}
