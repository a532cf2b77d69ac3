import type { Command } from 'commander';
import { refuse } from '../base/index.js';
import { type Column, digestFrame, type FrameFile, parseReadOptions, readFrameFile } from '../ingest/index.js';
import { Helpers } from '../jobs/Helpers.js';
import { columnsInUse, resolveSettings, type RunOptions, type RunSettings, warnOfOverrides } from '../request/index.js';
import { type Design, type Progress, solveFrame } from '../solver/index.js';
import { chooseExtras } from '../survey/chooseColumns.js';
import { type AppliedDesign, scoreColumnOf } from '../survey/placeRows.js';
import { checkSameUnits } from '../survey/planning/checkSameUnits.js';
import { extendRequest } from '../survey/planning/extendRequest.js';
import type { DrawRequest } from '../survey/samples/DrawRule.js';
import { settingsFor } from '../survey/settingsFor.js';
import { type KnownAnswers, unitsOf } from '../survey/unitsOf.js';
import { checkFile } from './checkFile.js';
import { addFlags, ANSWERS_FLAGS, DESIGN_FLAGS, FRAME_HELP, MORE_FLAGS, READ_FLAGS, SAVE_FLAGS } from './flags.js';
import { printWarnings } from './output.js';
import { type AnswersFlags, readKnown } from './readAnswers.js';
import { readEarlierDesign, type SavedDesign } from './readEarlierDesign.js';
import { checkSavePaths, type SaveFlags } from './saveTables.js';
import { StatusLine } from './StatusLine.js';

export type PlanFlags = RunOptions & SaveFlags & DrawRequest & AnswersFlags & { readonly addColumn?: string[] };

/** A file that has been read, and a request that fits its columns. */
export interface Plan extends FrameFile {
  readonly settings: RunSettings;
  /** The columns to add to each table of units. */
  readonly extras: readonly Column[];
  readonly known: readonly KnownAnswers[];
}

/** The file and the flags that `solve` and `draw` share. */
export function addPlanFlags(command: Command): void {
  command.argument('<file>', FRAME_HELP);
  addFlags(command, 'Design:', DESIGN_FLAGS);
  addFlags(command, 'More of the design:', MORE_FLAGS);
  addFlags(command, 'Reading the file:', READ_FLAGS);
  addFlags(command, 'Reading answers:', ANSWERS_FLAGS);
  addFlags(command, 'CSV, as the service exports it:', SAVE_FLAGS);
}

/** Whatever can be refused without the file is refused before it is read. */
export async function readPlan(
  path: string,
  flags: PlanFlags,
  { otherColumns = [], sharesColumns = false }: { otherColumns?: readonly string[]; sharesColumns?: boolean },
): Promise<Plan> {
  const earlier = flags.extendsRun == null ? null : await readEarlierDesign(String(flags.extendsRun));
  const request = earlier ? extendRequest(flags, earlier) : flags;
  resolveSettings(request);
  printWarnings(warnOfOverrides(flags));
  const readOptions = parseReadOptions({ ...flags });
  await checkFile(path);
  await checkSavePaths(path, flags);

  const status = new StatusLine();
  const onProgress = (fraction: number) => status.showFraction('Reading', fraction);
  const named = columnsInUse(request).concat(flags.addColumn ?? [], flags.prnColumn ?? [], otherColumns);
  const needed = request.sizeColumn == null ? undefined : named;
  const file = await readFrameFile(path, readOptions, { onProgress, needed, sharesColumns }).finally(() =>
    status.clear(),
  );
  printWarnings(file.warnings);
  const { columns } = file.frame;
  const settings = settingsFor(columns, request);
  if (earlier) checkExtension(file, earlier, settings);
  return {
    ...file,
    settings,
    known: await readKnown(file.frame, settings, flags),
    extras: chooseExtras(columns, flags.addColumn ?? [], 'addColumn'),
  };
}

function checkExtension({ frame }: FrameFile, earlier: SavedDesign, settings: RunSettings): void {
  if (digestFrame(frame) !== earlier.digest) {
    const message = 'The earlier design is for other data. Give the same file, with the same flags for reading it.';
    throw refuse('extendsRun', message);
  }
  const [before, after] = [settingsFor(frame.columns, earlier.settings), settings].map((own) => ({
    frame: { ...frame, choice: own, fits: earlier.fits },
    settings: own,
    strata: earlier.strata,
  }));
  checkSameUnits(before, after);
}

/** Gives the design, and the columns to add to a table of its units. */
export function solvePlan({ frame, settings, known, extras }: Plan): {
  design: Design;
  applied: AppliedDesign;
  extras: Column[];
} {
  const chosen = { ...frame, choice: settings, known };
  const status = new StatusLine();
  const helpers = settings.domainColumns.length > 0 ? new Helpers() : null;
  try {
    status.show('Sorting');
    const onProgress = (progress: Progress) => status.show(describeProgress(progress));
    const design = solveFrame(unitsOf(chosen), settings, { onProgress, team: helpers?.team });
    const applied = { frame: { ...chosen, fits: design.fits }, settings, strata: design.strata };
    return { design, applied, extras: [...scoreColumnOf(applied), ...extras] };
  } finally {
    helpers?.close();
    status.clear();
  }
}

function describeProgress({ elapsedSeconds, gap }: Progress): string {
  return `Searching for ${elapsedSeconds.toFixed(0)} s${gap === null ? '' : `, gap ${gap.toExponential(1)}`}`;
}
