import { Link } from 'wouter';
import { ParameterField } from '../forms/ParameterField.js';
import type { RunSummaryFragment } from '../generated/operations.js';
import { RunList } from '../runs/RunList.js';
import { shortId } from '../ui/format.js';
import { useParameter } from '../ui/useParameter.js';
import { View } from '../ui/View.js';

export function RunChooser({ from }: { from: string | null }) {
  const datasetName = useParameter('datasetName')[0].trim() || undefined;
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
      <div role="search" className="row">
        <ParameterField name="datasetName" label="Dataset’s full name" />
      </div>
      <RunList filter={{ status: 'SUCCEEDED', datasetName }} empty="There is no design to compare." choice={choice} />
    </View>
  );
}

export function compareAddress(from: string, to?: string): string {
  return `/compare?${new URLSearchParams(to ? { from, to } : { from }).toString()}`;
}
