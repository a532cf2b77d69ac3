import { refuse } from '../base/index.js';
import { digestFrame } from '../ingest/index.js';
import { type Basis, checkRotation, drawWithBasis } from '../solver/index.js';
import { placeDesign } from '../survey/placeRows.js';
import { type DrawRule, resolveDrawRule, sourceOf } from '../survey/samples/DrawRule.js';
import { type PlanFlags, readPlan, solvePlan } from './Plan.js';
import { readSaved } from './readSaved.js';

export type DrawFlags = PlanFlags & { readonly follows?: string; readonly rotation?: number };

/** What `--save-draw` writes. */
export interface SavedDraw extends DrawRule {
  readonly hasIds: boolean;
  readonly digest: string;
  readonly basis: Basis;
}

/** Reads the frame, finds the design and draws its sample, as `draw` and `estimate` both do. */
export async function drawPlan(path: string, flags: DrawFlags, otherColumns: readonly string[] = []) {
  const { rotation = 0 } = flags;
  const givesRule = (flags.seed ?? flags.prnColumn ?? flags.prnStart) != null;
  checkRotation(rotation, flags.follows !== undefined, flags.extendsRun != null);
  if (flags.follows !== undefined && givesRule) {
    throw refuse(
      'follows',
      "--follows takes that sample's seed or random numbers, so leave out --seed, --prn-column and --prn-start.",
    );
  }
  if (flags.extendsRun != null && (flags.seed ?? flags.prnColumn ?? flags.follows) == null) {
    throw refuse('seed', 'Give the seed of the earlier sample, or its units are not kept.');
  }
  const earlier = flags.follows === undefined ? null : await readSavedDraw(flags.follows);
  const plan = await readPlan(path, flags, { otherColumns: otherColumns.concat(earlier?.prnColumn ?? []) });
  const { frame, settings } = plan;
  if (earlier && !(earlier.hasIds && frame.idColumn !== null) && earlier.digest !== digestFrame(frame)) {
    throw refuse('follows', 'Units can be followed into other data only by id. Give --id-column for both frames.');
  }
  const rule = earlier ?? resolveDrawRule(frame.columns, flags);
  const { design, applied, extras } = solvePlan(plan);
  const placement = placeDesign(applied);
  const drawn = drawWithBasis(
    placement,
    sourceOf(rule, frame.columns),
    earlier?.basis ?? null,
    rotation,
    settings.keptStrata,
  );
  return { plan, rule, design, applied, extras, placement, drawn };
}

async function readSavedDraw(path: string): Promise<SavedDraw> {
  const isList = (list: unknown, type: string) => Array.isArray(list) && list.every((item) => typeof item === type);
  return readSaved(path, 'follows', 'a file that --save-draw wrote', (saved: SavedDraw) => {
    const { ids, rows, chances, shifts } = saved.basis;
    const lists = [chances, shifts ?? chances];
    const isWhole =
      isList(ids, 'string') &&
      isList(rows, 'number') &&
      lists.every((it) => isList(it, 'number') && it.length === ids.length);
    return isWhole && typeof (saved.seed ?? saved.prnColumn) === 'string' ? saved : null;
  });
}
