import { useState } from 'react';
import { Checkbox, FieldSet, TextField } from '../forms/fields.js';
import type { SettingsFragment } from '../generated/operations.js';
import { formatCount } from '../ui/format.js';
import { type OptionsProps, percentText } from './Draft.js';

type Override = Partial<SettingsFragment['domainOverrides'][number]> & { key: number };

export function DomainOptions({ dataset, draft }: OptionsProps) {
  // In the order chosen, which is the order within a domain's label.
  const [chosen, setChosen] = useState(draft.domainColumns ?? []);
  const [overrides, setOverrides] = useState<Override[]>(
    draft.domainOverrides?.map((override, key) => ({ ...override, key })) ?? [],
  );
  const columns = dataset.columns.filter(({ name }) => name !== dataset.idColumn);
  const toggle = (name: string) =>
    setChosen(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);

  return (
    <>
      <FieldSet
        name="domainColumns"
        label="Domains"
        hint="Each combination of the ticked columns’ values is stratified on its own, to the L and the n or CV above."
      >
        <div className="choices">
          {columns.map(({ name, distinctCount }) => (
            <Checkbox
              key={name}
              name=""
              label={`${name} (${formatCount(distinctCount)})`}
              checked={chosen.includes(name)}
              onChange={() => toggle(name)}
            />
          ))}
        </div>
        {chosen.map((name) => (
          <input key={name} type="hidden" name="domainColumns" value={name} />
        ))}
      </FieldSet>
      {chosen.length > 0 && (
        <FieldSet name="domainOverrides" label="Exceptions for named domains">
          {overrides.map((override) => (
            <OverrideRow
              key={override.key}
              override={override}
              remove={() => setOverrides(overrides.filter((other) => other !== override))}
            />
          ))}
          <button type="button" onClick={() => setOverrides([...overrides, { key: (overrides.at(-1)?.key ?? 0) + 1 }])}>
            Add an exception
          </button>
        </FieldSet>
      )}
    </>
  );
}

/** The hidden input gives `readOptions` the prefix of this row's names. */
function OverrideRow({ override, remove }: { override: Override; remove: () => void }) {
  const prefix = `override${override.key}.`;
  return (
    <div className="row override">
      <input type="hidden" name="override" value={prefix} />
      <TextField name={`${prefix}label`} label="Domain" defaultValue={override.label} />
      <TextField name={`${prefix}strataCount`} label="Its L" defaultValue={override.strataCount ?? ''} />
      <TextField name={`${prefix}sampleSize`} label="Its n" defaultValue={override.sampleSize ?? ''} />
      <TextField name={`${prefix}targetCv`} label="Its CV (%)" defaultValue={percentText(override.targetCv)} />
      <TextField name={`${prefix}boundaries`} label="Its boundaries" defaultValue={override.boundaries?.join(' ')} />
      <button type="button" onClick={remove}>
        Remove
      </button>
    </div>
  );
}
