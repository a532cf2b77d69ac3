import { useState } from 'react';
import { Checkbox, Select, TextArea, TextField } from '../forms/fields.js';
import { DIVISORS, METHODS } from '../ui/names.js';
import { DomainOptions } from './DomainOptions.js';
import type { OptionsProps } from './Draft.js';

/** Folded away, unless they come from a run and so may be set. */
export function RareOptions({ dataset, draft }: OptionsProps) {
  const [method, setMethod] = useState<string>(draft.method ?? 'EXACT');
  return (
    <details open={draft.method !== undefined}>
      <summary>More options</summary>
      <div className="grid">
        <Select
          name="method"
          label="Method"
          hint="Search, or score a rule or your own boundaries."
          options={Object.entries(METHODS)}
          value={method}
          onChange={({ target }) => setMethod(target.value)}
        />
        {method === 'GIVEN' && (
          <TextField
            name="boundaries"
            label="Boundaries"
            hint="Rising, such as 100 500 2500. They decide L."
            defaultValue={draft.boundaries?.join(' ')}
          />
        )}
        {method === 'CUMULATIVE_ROOT_FREQUENCY' && (
          <TextField
            name="binCount"
            label="Classes"
            hint="15 a stratum if blank."
            defaultValue={draft.binCount ?? ''}
          />
        )}
        <TextField
          name="takeAllAbove"
          label="Take all above"
          hint="A value of X. They count toward n, not L."
          defaultValue={draft.takeAllAbove ?? ''}
        />
        <TextArea name="mustTake" label="Must take" hint="Ids, one a line." defaultValue={draft.mustTake?.join('\n')} />
        <TextField
          name="minStratumSize"
          label="Least units in a stratum"
          hint="2 if blank."
          defaultValue={draft.minStratumSize}
        />
        <TextField
          name="minStratumSample"
          label="Least sample in a stratum"
          hint="If blank, 2 under optimal allocation, else 1."
          defaultValue={draft.minStratumSample}
        />
        <TextField
          name="responseRates"
          label="Response rates"
          hint="One for all strata, such as 0.8, or one for each."
          defaultValue={draft.responseRates?.join(' ')}
        />
        <Select
          name="varianceDivisor"
          label="Variance divisor"
          hint="R’s package stratification uses N."
          options={Object.entries(DIVISORS)}
          defaultValue={draft.varianceDivisor}
        />
        <TextField
          name="timeLimitSeconds"
          label="Time limit (seconds)"
          hint="60 if blank. Then the best so far is kept."
          defaultValue={draft.timeLimitSeconds}
        />
      </div>
      <Checkbox
        name="excludeMissing"
        label="Leave out rows with a blank in a column in use"
        defaultChecked={draft.excludeMissing}
      />
      <DomainOptions dataset={dataset} draft={draft} />
    </details>
  );
}
