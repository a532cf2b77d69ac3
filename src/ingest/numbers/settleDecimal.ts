import type { Notice } from '../../solver/index.js';
import { badInput, quote } from '../messages.js';
import type { Cells } from '../table/Cells.js';
import type { PlaceOf } from '../table/Table.js';
import type { DecimalMark } from './parseNumber.js';
import { firstDifference, type NumberReading } from './readNumbers.js';

export interface DecimalContext {
  /** The marks that the file's other columns are sure of. */
  readonly marks: ReadonlySet<DecimalMark>;
  readonly delimiter: string | null;
  readonly placeOf: PlaceOf;
  readonly warnings: Notice[];
}

/** Chooses between the two readings of a column whose every mark, as in 1.234, could also group thousands. */
export function settleDecimal(
  name: string,
  cells: Cells,
  [point, comma]: readonly NumberReading[],
  { marks, delimiter, placeOf, warnings }: DecimalContext,
): NumberReading {
  if (marks.size === 1) return marks.has('.') ? point : comma;

  // Amounts of money have no three decimals, and those who write these signs group with commas.
  if (cells.texts.includes(',') && [...point.units.keys()].some((unit) => /^[$£¥₹]$/.test(unit))) return point;

  const row = firstDifference(point, comma);
  const doubt =
    `In the column ${quote(name)}, ${quote(cells.at(row))} in ${placeOf(row)} is ` +
    `${point.values[row]} with a decimal point and ${comma.values[row]} with a decimal comma`;
  const looksGrouped = cells.texts.includes(',') || padsOnlySome(point.values, comma.values);
  if (marks.size > 1 || delimiter === ';' || (looksGrouped && delimiter !== ',')) {
    const otherDoubt = warnings.find(({ code }) => code === 'DELIMITER_ASSUMED')?.message ?? '';
    const advice = `Set decimal to point or comma. ${otherDoubt}`.trim();
    throw badInput('decimal', `${doubt}, and the rest of the file does not settle it. ${advice}`);
  }
  // Commas between cells go with decimal points.
  if (looksGrouped || delimiter !== ',') {
    const message = `${doubt}. The point was assumed; set decimal to point or comma to be sure.`;
    warnings.push({ code: 'DECIMAL_ASSUMED', message });
  }
  return point;
}

/** Whoever writes 950 without decimals does not pad 12.5 to 12.500. */
function padsOnlySome(asPoint: Float64Array, asComma: Float64Array): boolean {
  return (
    asPoint.some((value, row) => value !== 0 && value === asComma[row]) &&
    asPoint.some((value, row) => value !== asComma[row] && asComma[row] % 10 === 0)
  );
}
