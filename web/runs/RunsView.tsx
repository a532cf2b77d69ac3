import { useSearchParams } from 'wouter';
import { Select, TextField } from '../forms/fields.js';
import { Form, Submit } from '../forms/Form.js';
import { STATUSES } from '../ui/names.js';
import { View } from '../ui/View.js';
import { RunList } from './RunList.js';

const DATES = {
  createdAfter: 'Requested on or after',
  createdBefore: 'Requested before',
  annotatedAfter: 'Annotated on or after',
  annotatedBefore: 'Annotated before',
};

/** The address holds the filter, under the names of RunFilter. */
const FILTERS = ['datasetName', 'label', 'status', ...Object.keys(DATES)];

export function RunsView() {
  const [parameters, setParameters] = useSearchParams();
  const filter = Object.fromEntries([...parameters].filter(([name, value]) => FILTERS.includes(name) && value));
  const isFiltered = Object.keys(filter).length > 0;

  return (
    <View title="Runs" lead="Every design that was asked for, newest first.">
      <Form
        label="Filter"
        className="panel screen-only"
        action={(values) => setParameters(values.texts(FILTERS), { replace: true })}
      >
        <div className="grid">
          <TextField name="datasetName" label="Dataset name" defaultValue={filter.datasetName} />
          <TextField name="label" label="Annotation label" defaultValue={filter.label} />
          <Select
            name="status"
            label="Status"
            options={[['', 'Any'], ...Object.entries(STATUSES)]}
            defaultValue={filter.status}
          />
        </div>
        <details open={Object.keys(DATES).some((name) => name in filter)}>
          <summary>Dates, in UTC</summary>
          <div className="grid">
            {Object.entries(DATES).map(([name, label]) => (
              <TextField key={name} name={name} label={label} type="date" defaultValue={filter[name]} />
            ))}
          </div>
        </details>
        <Submit isQuiet>Filter</Submit>
      </Form>
      <RunList
        filter={filter}
        empty={isFiltered ? 'No run matches.' : 'There is no run yet. Open a dataset to plan one.'}
      />
    </View>
  );
}
