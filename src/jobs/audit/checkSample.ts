import { findNumberColumn } from '../../catalog/datasets/chooseColumns.js';
import { streamUnits } from '../../catalog/samples/readUnits.js';
import type { Sample } from '../../catalog/samples/Sample.js';
import type { Column, NumberColumn } from '../../ingest/index.js';
import { counted, formatCount, InputError, type Notice } from '../../solver/index.js';
import type { AppliedDesign } from '../planning/AppliedDesign.js';
import { idReader } from '../planning/placeRows.js';
import type { RandomSource } from '../samples/drawUnits.js';
import type { Services } from '../Services.js';

/** Draws a sample again. It names no unit, since a reader may ask. */
export async function checkSample({ db, threads }: Services, design: AppliedDesign, sample: Sample): Promise<Notice[]> {
  const differ = (how: string) => [{ code: 'SAMPLE_MISMATCH', message: `Sample ${sample.id} ${how}` }];
  try {
    const { rows, strata } = await threads.run('drawUnits', design, sourceOf(sample, design.frame.columns));
    if (sample.size !== rows.length) return differ(`has size ${sample.size}, but drawing again gives ${rows.length}.`);
    const idOf = idReader(design.frame);
    let [storedCount, sameCount] = [0, 0];
    for await (const units of streamUnits(db, sample)) {
      for (const { position, id, row, stratumIndex } of units) {
        const isSame = row === rows[position] && stratumIndex === strata[position] && id === idOf(row);
        if (isSame && position === storedCount) sameCount++;
        storedCount++;
      }
    }
    if (storedCount !== sample.size)
      return differ(`has size ${sample.size}, but ${counted(storedCount, 'stored unit')}.`);
    if (sameCount === sample.size) return [];
    return differ(
      `differs from a new draw in ${formatCount(sample.size - sameCount)} of its ${counted(sample.size, 'unit')}.`,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return differ('cannot be drawn again from the stored design and data.');
  }
}

function sourceOf({ seed, prnColumn, prnStart }: Sample, columns: readonly Column[]): RandomSource {
  if (prnColumn === null) return { seed: seed ?? '' };
  const { name, values } = findNumberColumn(columns, prnColumn, 'prnColumn') as NumberColumn;
  return { name, values, start: prnStart ?? 0 };
}
