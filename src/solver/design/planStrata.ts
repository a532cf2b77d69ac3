import { counted, InputError, listed, sum } from '../../base/index.js';
import { arrangeBoxes, type Boxes, countBoxes } from '../nested/arrangeBoxes.js';
import type { Grid } from '../nested/Grid.js';
import { NestedSpace } from '../nested/NestedSpace.js';
import { correctionOf, type Problem } from '../Problem.js';
import { latestCuts } from '../search/allowedCuts.js';
import { LineSpace } from '../space/LineSpace.js';
import type { Space } from '../space/Space.js';
import type { DesignWarning } from '../types.js';
import { keepStrata } from './keepStrata.js';
import { fallShort, type Request } from './Request.js';
import { cumulativeRootFrequency, geometric } from './ruleBoundaries.js';

export interface StrataPlan {
  /** With as many strata as the units can hold: none where every unit is a certainty unit. */
  readonly space: Space;
  readonly warnings: readonly DesignWarning[];
}

/** Settles how many strata there are, and where they lie unless that takes a search. Nested strata may be given a `start`. */
export function planStrata(request: Request, start: Boxes | null): StrataPlan {
  const { units, settings, grid } = request;
  const { strataCount, minStratumSize, method, takeAllTop, boundaryDigits } = settings;
  const allStrata = Array.from({ length: strataCount }, (_, stratum) => stratum);

  if (settings.keptStrata.length > 0) {
    const kept = settings.keptStrata.filter(({ kind }) => kind !== 'CERTAINTY');
    return { space: keepStrata(request, problemOf(request, [...kept.keys()])), warnings: [] };
  }
  if (units.count === 0) {
    const field = settings.takeAllAbove === null ? 'mustTake' : 'takeAllAbove';
    const error = new InputError('INFEASIBLE', field, 'Every unit is a certainty unit, so none is left to stratify.');
    const warnings = [fallShort(request, error, 'FEWER_STRATA', 'It is a census.')];
    return { space: new LineSpace(problemOf(request, []), { cuts: [0], boundaries: [] }), warnings };
  }
  if (units.count < minStratumSize && !takeAllTop) {
    const message = `A stratum needs ${minStratumSize} units (minStratumSize), and there ${units.count === 1 ? 'is' : 'are'} only ${units.count} to stratify.`;
    const warnings = [
      fallShort(
        request,
        new InputError('INFEASIBLE', 'strataCount', message, { unitCount: units.count, minStratumSize }),
        'FEWER_STRATA',
        'It has 1 stratum.',
      ),
    ];
    const fixed = method === 'EXACT' ? null : { cuts: [0, units.count], boundaries: [] };
    return { space: new LineSpace({ ...problemOf(request, [0]), minStratumSize: 1 }, fixed), warnings };
  }
  if (grid && method === 'GIVEN') return planBoxes(request, grid);
  if (method === 'GIVEN') return planBoundaries(request, settings.boundaries ?? []);

  const nested = grid && new NestedSpace(problemOf(request, allStrata), grid, boundaryDigits ?? 1, start);
  const most = nested?.problem.strataCount ?? latestCuts({ units, minStratumSize, takeAllTop }, strataCount).length - 1;
  const warnings: DesignWarning[] = [];
  if (most < strataCount && !settings.allowFewerStrata) {
    const isRounded = method === 'EXACT' && boundaryDigits !== null;
    const together = isRounded
      ? `Sizes that no boundary of ${counted(boundaryDigits, 'digit')} parts (boundaryDigits)`
      : 'Equal sizes';
    const message = `${together} stay together and a stratum needs ${counted(minStratumSize, 'unit')}, so the ${counted(units.count, 'unit')} can hold at most ${strata(most)}, not ${strataCount}.`;
    const error = new InputError('INFEASIBLE', 'strataCount', message, {
      given: strataCount,
      most,
      unitCount: units.count,
      minStratumSize,
      boundaryDigits: isRounded ? boundaryDigits : undefined,
    });
    warnings.push(fallShort(request, error, 'FEWER_STRATA', `It has ${strata(most)}.`));
  }
  if (method === 'EXACT')
    return { space: nested ?? new LineSpace(problemOf(request, allStrata.slice(0, most)), null), warnings };
  const boundaries =
    settings.binCount === null ? geometric(units, most) : cumulativeRootFrequency(units, most, settings.binCount);
  const rounded = boundaryDigits === null ? boundaries : boundaries.map((it) => Number(it.toPrecision(boundaryDigits)));
  const plan = planBoundaries(request, rounded);
  return { ...plan, warnings: [...warnings, ...plan.warnings] };
}

/** A stratum that is too small joins the next one up, or the one below where it is the last. */
function planBoundaries(request: Request, boundaries: readonly number[]): StrataPlan {
  const { units, settings } = request;
  const { minStratumSize, method, allowFewerStrata } = settings;
  const minTopSize = settings.takeAllTop ? 1 : minStratumSize;
  const wanted = [0, ...boundaries.map((boundary) => units.cutFor(boundary)), units.count];
  const kept = keptBetween(
    wanted.slice(1).map((cut, index) => cut - wanted[index]),
    minStratumSize,
    minTopSize,
  );

  const warnings: DesignWarning[] = [];
  if (kept.length < boundaries.length) {
    const tooSmall = wanted.slice(1).flatMap((cut, index) => {
      const size = cut - wanted[index];
      return size < (index === boundaries.length ? minTopSize : minStratumSize)
        ? `stratum ${index + 1} ${size === 0 ? 'empty' : `with ${counted(size, 'unit')}`}`
        : [];
    });
    const position = boundaries.findIndex((_, index) => kept[index] !== index) + 1;
    const source = method === 'GIVEN' ? 'The boundaries leave' : 'The rule leaves';
    const cause = `${source} ${listed(tooSmall)}, and a stratum needs ${counted(minStratumSize, 'unit')} (minStratumSize).`;
    const instead = `After merging with neighbours there ${kept.length === 0 ? 'is' : 'are'} ${strata(kept.length + 1)}.`;
    warnings.push(
      method === 'GIVEN' && !allowFewerStrata
        ? fallShort(
            request,
            new InputError('INFEASIBLE', 'boundaries', cause, { position, minStratumSize }),
            'FEWER_STRATA',
            instead,
          )
        : { code: 'FEWER_STRATA', message: `${cause} ${instead}` },
    );
  }
  const fixed = {
    cuts: [0, ...kept.map((index) => wanted[index + 1]), units.count],
    boundaries: kept.map((index) => boundaries[index]),
  };
  return { space: new LineSpace(problemOf(request, [...kept, boundaries.length]), fixed), warnings };
}

/** The same for nested strata: first among the classes, and then within each. */
function planBoxes(request: Request, grid: Grid): StrataPlan {
  const { units, settings } = request;
  const { minStratumSize, strataCount } = settings;
  const given = { boundaries: settings.boundaries ?? [], innerBoundaries: settings.innerBoundaries ?? [] };
  const kept = keptBetween(countBoxes(units, grid, given).map(sum), minStratumSize);
  const classes = {
    boundaries: kept.map((index) => given.boundaries[index]),
    innerBoundaries: [...kept, given.boundaries.length].map((index) => given.innerBoundaries[index]),
  };
  const innerBoundaries = countBoxes(units, grid, classes).map((counts, at) => ({
    boundaries: keptBetween(counts, minStratumSize).map((index) => classes.innerBoundaries[at].boundaries[index]),
  }));
  const fixed = arrangeBoxes(problemOf(request, new Array<number>(strataCount).fill(0)), grid, {
    ...classes,
    innerBoundaries,
  });
  const message = `The boundaries leave some strata with fewer than ${counted(minStratumSize, 'unit')} (minStratumSize). After merging with neighbours the design has ${strata(fixed.places.length)}.`;
  return {
    space: new LineSpace(fixed.problem, fixed),
    warnings: fixed.places.length < strataCount ? [{ code: 'FEWER_STRATA', message }] : [],
  };
}

/** Which of the boundaries between strata of these sizes leave none too small. */
function keptBetween(sizes: readonly number[], least: number, leastOnTop = least): number[] {
  let [below, above] = [0, sum(sizes)];
  return sizes.slice(0, -1).flatMap((size, index) => {
    [below, above] = [below + size, above - size];
    if (below < least || above < leastOnTop) return [];
    below = 0;
    return index;
  });
}

/** `kept` lists which of the requested strata there will be. Each keeps its response rate. */
function problemOf({ units, settings }: Request, kept: readonly number[]): Problem {
  const { minStratumSize, minStratumSample, responseRates, varianceDivisor, allowFewerStrata, takeAllTop } = settings;
  return {
    units,
    weights: [1],
    strataCount: kept.length,
    allowFewerStrata,
    takeAllTop,
    keptSamples: [],
    minStratumSize,
    // A recorded design is what it is.
    minStratumSample: settings.sampleSizes ? 1 : minStratumSample,
    maxWeight: settings.maxWeight ?? Infinity,
    correction: correctionOf(settings),
    responseRates: Array.from(kept, (stratum) => responseRates[Math.min(stratum, responseRates.length - 1)]),
    varianceDivisor,
  };
}

function strata(count: number): string {
  return counted(count, 'stratum', 'strata');
}
