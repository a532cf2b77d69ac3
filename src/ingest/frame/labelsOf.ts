import type { Labels, PackedLabels } from '../../base/index.js';
import type { Column } from '../types.js';
import { findTexts } from './findTexts.js';
import { packTexts, startOf } from './TextBuilder.js';

/** A view of a column as ids or domain labels. Texts are decoded as they are asked for. */
export function labelsOf(column: Column): Labels | PackedLabels {
  if (column.kind === 'NUMBER') return column.values;
  const { bytes, ends } = column;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    length: ends.length,
    at: (row) => (row >= 0 && row < ends.length ? buffer.toString('utf8', startOf(ends, row), ends[row]) : undefined),
    placesIn: (list) =>
      findTexts(
        column,
        packTexts(list.length, (place) => list[place]),
      ),
  };
}
