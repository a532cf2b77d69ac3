import { useState } from 'react';
import { Link } from 'wouter';
import { TextField } from '../forms/fields.js';
import { Form, Submit } from '../forms/Form.js';
import type { RunSummaryFragment } from '../generated/operations.js';
import { RunList } from '../runs/RunList.js';
import { shortId } from '../ui/format.js';
import { View } from '../ui/View.js';

export function RunChooser({ from }: { from: string | null }) {
  const [datasetName, setDatasetName] = useState<string>();
  const lead = from ? `Choose the run to set against run ${shortId(from)}.` : 'Choose the run to start from.';

  const choice = ({ id }: RunSummaryFragment) =>
    id === from ? (
      <span className="hint">Chosen</span>
    ) : (
      <Link
        href={from ? compareAddress(from, id) : compareAddress(id)}
        aria-label={`Choose run ${shortId(id)}`}
        className="button"
      >
        Choose
      </Link>
    );
  return (
    <View title="Compare two runs" lead={lead}>
      <Form label="Filter" className="row" action={(values) => setDatasetName(values.text('datasetName'))}>
        <TextField name="datasetName" label="Dataset name" />
        <Submit isQuiet>Filter</Submit>
      </Form>
      <RunList filter={{ status: 'SUCCEEDED', datasetName }} empty="There is no design to compare." choice={choice} />
    </View>
  );
}

export function compareAddress(from: string, to?: string): string {
  return `/compare?${new URLSearchParams(to ? { from, to } : { from }).toString()}`;
}
