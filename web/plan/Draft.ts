import { numberColumns } from '../dataset/columnOptions.js';
import type { ColumnFragment, DatasetFragment, SettingsFragment } from '../generated/operations.js';

/** What the design form starts with. What is left out is blank, and so takes the API's default. */
export type Draft = Pick<SettingsFragment, 'sizeColumn' | 'strataCount' | 'sampleSize' | 'allocation'> &
  Partial<SettingsFragment>;

/** Size measures are skewed and codes are not, so the most skewed column is the likeliest X. */
export function firstDraft(dataset: DatasetFragment): Draft {
  const skewnessOf = ({ summary }: ColumnFragment) => summary?.skewness ?? 0;
  const { name, missingCount } = numberColumns(dataset).toSorted((a, b) => skewnessOf(b) - skewnessOf(a))[0];
  const units = dataset.rowCount - missingCount;
  const sampleSize = Math.min(100, Math.ceil(units / 2));
  const strataCount = Math.max(1, Math.min(4, Math.floor(sampleSize / 2)));
  return { sizeColumn: name, strataCount, sampleSize, allocation: 'OPTIMAL' };
}

/** A default that follows another option stays blank, so that it still follows when that option is changed. */
export function draftFrom(settings: SettingsFragment): Draft {
  const isDefault = settings.minStratumSample === (settings.allocation === 'OPTIMAL' ? 2 : 1);
  return {
    ...settings,
    studyColumn: settings.studyColumn === settings.sizeColumn ? undefined : settings.studyColumn,
    minStratumSample: isDefault ? undefined : settings.minStratumSample,
  };
}

/** The reverse of `FormValues.percent`. */
export function percentText(fraction: number | null | undefined): string {
  return fraction == null ? '' : String(Number((100 * fraction).toPrecision(15)));
}

export interface OptionsProps {
  dataset: DatasetFragment;
  draft: Draft;
}
