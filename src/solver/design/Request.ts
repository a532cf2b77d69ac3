import { asNotice, counted, inDomain, InputError, quote, refuse, rewording } from '../../base/index.js';
import {
  type DomainOverride,
  type KeptStratum,
  nameOfOwnGoal,
  type OwnGoal,
  type Settings,
} from '../../request/index.js';
import type { PreparedUnits } from '../frame/prepareUnits.js';
import { SortedUnits } from '../frame/SortedUnits.js';
import type { Grid } from '../nested/Grid.js';
import type { DesignWarning, WarningCode } from '../types.js';
import { changedUnitsError } from './keepStrata.js';

/** What is asked of one domain, or of the whole population where there are no domains. */
export interface Request {
  readonly label: string | null;
  /** With the domain's override applied, and its own `keptStrata` alone. */
  readonly settings: Settings;
  readonly units: SortedUnits;
  readonly certain: SortedUnits;
  readonly grid: Grid | null;
  /** Of the first study variable. */
  readonly total: number;
  readonly unitCost: number;
}

/** Gives each domain's request by its index. */
export function requestsFor(prepared: PreparedUnits, settings: Settings): (index: number) => Request {
  const { labels: domains, grid, totals } = prepared;
  const overrides = new Map(settings.domainOverrides.map((override) => [override.label, override]));
  const labels = new Set(domains);
  const unknown = settings.domainOverrides.find(({ label }) => !labels.has(label));
  if (unknown) {
    const some = domains.slice(0, 5).map(quote);
    const known = labels.has(null)
      ? 'Overrides need domainColumns.'
      : `There ${labels.size === 1 ? 'is' : 'are'} ${counted(labels.size, 'domain')}: ${some.join(', ')}${labels.size > 5 ? ', …' : '.'}`;
    throw refuse('domainOverrides', `No domain is labelled ${quote(unknown.label)}. ${known}`, {
      label: unknown.label,
    });
  }

  const kept = new Map<string | null, KeptStratum[]>(
    settings.keptStrata.length > 0 ? domains.map((label) => [label, []]) : [],
  );
  for (const stratum of settings.keptStrata) {
    if (!kept.get(stratum.domain)?.push(stratum)) throw changedUnitsError(settings);
  }
  if ([...kept.values()].some((strata) => strata.length === 0)) throw changedUnitsError(settings);

  return (index) => {
    const label = domains[index];
    const override = label === null ? undefined : overrides.get(label);
    const own =
      override || settings.keptStrata.length > 0 ? settingsUnder(settings, override, kept.get(label)) : settings;
    const digits = own.method === 'EXACT' && !grid ? settings.boundaryDigits : null;
    return {
      label,
      units: new SortedUnits(prepared, 2 * index, digits),
      certain: new SortedUnits(prepared, 2 * index + 1),
      grid,
      total: totals[0][index],
      unitCost: override?.unitCost ?? 1,
      settings: own,
    };
  };
}

function settingsUnder(settings: Settings, override?: DomainOverride, keptStrata: KeptStratum[] = []): Settings {
  return {
    ...settings,
    strataCount: override?.strataCount ?? settings.strataCount,
    ...goalUnder(settings, override),
    boundaries: override?.boundaries ?? settings.boundaries,
    innerBoundaries: override?.innerBoundaries ?? settings.innerBoundaries,
    method: override?.boundaries ? 'GIVEN' : settings.method,
    responseRates: override?.responseRates ?? settings.responseRates,
    takeAllAbove: override?.takeAllAbove ?? settings.takeAllAbove,
    keptStrata,
  };
}

/** What a domain must reach; nothing where the domains are planned together. */
export function goalOf(settings: Settings, label: string | null): OwnGoal {
  return goalUnder(
    settings,
    settings.domainOverrides.find((override) => override.label === label),
  );
}

/** An override that gives one goal replaces them all. */
function goalUnder(settings: Settings, override: DomainOverride | undefined): OwnGoal {
  const { sampleSize, targetCv, targetMargin, sampleSizes } = override && nameOfOwnGoal(override) ? override : settings;
  return { sampleSize, targetCv, targetMargin, sampleSizes };
}

/**
 * A request that the data cannot meet. A whole population is refused. One domain among others must not sink the run,
 * so it gets `instead`, and the warning that this returns.
 */
export function fallShort(request: Request, error: InputError, code: WarningCode, instead: string): DesignWarning {
  if (request.label === null) throw error;
  return asNotice(code, error, instead);
}

/** Runs a step, naming the domain in any refusal. */
export function naming<Result>({ label }: Request, step: () => Result): Result {
  return rewording(step, ({ message }) => ({
    message: inDomain(label, message),
    details: { label: label ?? undefined },
  }));
}
