import { InputError } from '../base/index.js';
import { isJoint, type Settings } from '../request/index.js';
import { alternativesTo } from './design/alternativesTo.js';
import { type Plan, planAll } from './design/planRequest.js';
import { reportDesign } from './design/reportDesign.js';
import type { DomainReport } from './design/reportDomain.js';
import { FIGURES_CUT_SHORT, isCutShort } from './design/warnings.js';
import type { Frame } from './frame/Frame.js';
import { type PreparedUnits, prepareUnits } from './frame/prepareUnits.js';
import { checkJointly, solveJointly } from './joint/solveJointly.js';
import { boxesOf } from './nested/arrangeBoxes.js';
import { answer, type Team } from './performJobs.js';
import { totalVariance } from './Problem.js';
import { Clock, type ClockControl } from './search/Clock.js';
import { weighStrata } from './space/Space.js';
import type { Design, Stratum } from './types.js';

/** How long `checkFeasible` may search, in the few cases that only a search can decide. */
const CHECK_SECONDS = 1;

export type TeamControl = ClockControl & { readonly team?: Team | undefined };

/** The design for prepared units. It throws an `InputError` where the data cannot meet the settings. */
export function solve(prepared: PreparedUnits, settings: Settings, control?: TeamControl): Design {
  const clock = new Clock(settings.timeLimitSeconds, control);
  const solveOne = (units: PreparedUnits, own: Settings) => solveWith(units, own, clock, control?.team);
  const design = solveOne(prepared, settings);
  const others = alternativesTo(design, prepared, settings, clock, solveOne);
  const isOpen = Object.values(others).some((other) => other && !other.proven);
  if (isOpen && clock.isUp() && !isCutShort(design.warnings)) design.warnings.unshift(FIGURES_CUT_SHORT);
  return { ...design, ...others };
}

/** The same for a frame. Sorting it counts toward the time limit. */
export function solveFrame(frame: Frame, settings: Settings, control?: TeamControl): Design {
  const start = performance.now();
  const prepared = prepareUnits(frame, settings, { isShared: control?.team !== undefined });
  const timeLimitSeconds = settings.timeLimitSeconds - (performance.now() - start) / 1000;
  return solve(prepared, { ...settings, timeLimitSeconds }, control);
}

/** Throws what `solve` would, nearly always without a search. */
export function checkFeasible(prepared: PreparedUnits, settings: Settings): void {
  const clock = new Clock(Math.min(CHECK_SECONDS, settings.timeLimitSeconds));
  if (isJoint(settings)) checkJointly(prepared, settings, clock);
  else for (const plan of planAll(prepared, settings, clock)) if (mayBeRefused(plan)) answer(plan, clock);
}

function solveWith(prepared: PreparedUnits, settings: Settings, clock: Clock, team: Team | undefined): Design {
  const coarse = solveCoarsely(prepared, settings, clock, team);
  const starts = coarse?.map(boxesOf) ?? [];
  clock.crew = team?.({ prepared, settings, starts }) ?? null;
  if (isJoint(settings)) return solveJointly(prepared, settings, clock, coarse);
  const plans = clock.planning(() => planAll(prepared, settings, clock, starts));
  const work = clock.workLeft / plans.length;
  const answerAll = (indexes: readonly number[]) =>
    clock.shareOut(
      'answer',
      indexes.map((index) => ({ index, work })),
      ({ index }, own) => answer(plans[index], own),
    );
  const reports = answerAll([...plans.keys()]);

  // The domains that ran out of their turn share the time that the easy ones left over.
  const unfinished = [...plans.keys()].filter((index) => isCutShort(reports[index].warnings));
  for (const [at, again] of (clock.isUp() ? [] : answerAll(unfinished)).entries()) {
    if (isFurther(again, reports[unfinished[at]])) reports[unfinished[at]] = again;
  }
  return reportDesign(prepared, settings, plans, reports);
}

/** Nested strata with several digits start from the best with one, so that they are never worse. Gives each domain's. */
function solveCoarsely(
  prepared: PreparedUnits,
  settings: Settings,
  clock: Clock,
  team: Team | undefined,
): Stratum[][] | null {
  if (!prepared.grid || settings.boundaryDigits === 1 || settings.method !== 'EXACT') return null;
  try {
    const { strata, domains } = solveWith(prepared, { ...settings, boundaryDigits: 1 }, clock, team);
    return (domains.length > 0 ? domains : [{ strata }]).map((it) =>
      it.strata.filter(({ kind }) => kind !== 'CERTAINTY'),
    );
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function mayBeRefused({ request, space, sampleSize, maxVariance }: Plan): boolean {
  if (sampleSize !== null || request.label !== null) return false;
  const strata = weighStrata(space.layoutOf(space.start), [1]);
  const census = strata.map(({ size }) => size);
  return totalVariance(strata, census) > maxVariance;
}

function isFurther({ figures: next }: DomainReport, { figures: last }: DomainReport): boolean {
  if (next.objective.proven || next.sampleSize < last.sampleSize) return true;
  return next.sampleSize === last.sampleSize && (next.objective.gap ?? 1) <= (last.objective.gap ?? 1);
}
