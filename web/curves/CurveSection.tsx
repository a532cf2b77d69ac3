import { useState } from 'react';
import { badInput } from '../api/Refusal.js';
import { Chart } from '../charts/Chart.js';
import { type Marker, plotCurves } from '../charts/plotCurves.js';
import { TextField } from '../forms/fields.js';
import { Form, Submit } from '../forms/Form.js';
import type { FormValues } from '../forms/FormValues.js';
import type { CurveFragment } from '../generated/operations.js';
import { Section } from '../ui/Section.js';
import { CurveTable } from './CurveTable.js';

export interface Grid {
  strataCounts: number[];
  sampleSizes: number[];
}

interface Props {
  /** The design that the suggested grid lies around. */
  around: { strataCount: number; sampleSize: number | null };
  /** The largest n to suggest. */
  most: number;
  /** Where the other settings come from, in words. */
  basis: string;
  marker?: Marker;
  load: (grid: Grid) => Promise<CurveFragment[]>;
}

/** Dozens of searches, so they wait to be asked for. */
export function CurveSection({ around, most, basis, marker, load }: Props) {
  const [curves, setCurves] = useState<CurveFragment[]>();
  const { strataCounts, sampleSizes } = suggestGrid(around, most);

  async function draw(values: FormValues) {
    const grid = { strataCounts: readCounts(values, 'strataCounts'), sampleSizes: readCounts(values, 'sampleSizes') };
    setCurves(await load(grid));
  }

  return (
    <Section title="CV against n" className={curves ? undefined : 'screen-only'}>
      <p className="hint">
        The best design for each L and n, with the other settings of {basis}. With domains, both are per domain. No run
        is stored.
      </p>
      <Form label="Curves" className="row screen-only" action={draw}>
        <TextField name="strataCounts" label="Values of L" defaultValue={strataCounts.join(' ')} />
        <TextField name="sampleSizes" label="Values of n" defaultValue={sampleSizes.join(' ')} />
        <Submit isQuiet>Draw the curves</Submit>
      </Form>
      {curves?.some(({ points }) => points.some(({ cv }) => cv !== null)) && (
        <Chart label="CV against n, one line for each L" plot={() => plotCurves(curves, marker)} />
      )}
      {curves && <CurveTable curves={curves} />}
    </Section>
  );
}

function suggestGrid({ strataCount, sampleSize }: Props['around'], most: number): Grid {
  const first = Math.max(1, strataCount - 1);
  const sizes = [0.5, 0.75, 1, 1.5, 2, 3].map((factor) => Math.ceil(factor * (sampleSize ?? 100)));
  return {
    strataCounts: [0, 1, 2, 3].map((step) => first + step),
    sampleSizes: [...new Set(sizes.map((size) => Math.min(size, most)))],
  };
}

function readCounts(values: FormValues, name: string): number[] {
  const counts = values.numbers(name);
  if (!counts?.every(Number.isInteger)) throw badInput(name, 'Give whole numbers with spaces between them.');
  return [...new Set(counts)].sort((a, b) => a - b);
}
