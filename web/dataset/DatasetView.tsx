import { request } from '../api/request.js';
import { useQuery } from '../api/useQuery.js';
import { ActionButton } from '../forms/Form.js';
import { ArchiveDatasetDocument, DatasetDocument } from '../generated/operations.js';
import { Planner } from '../plan/Planner.js';
import { RunList } from '../runs/RunList.js';
import { useViewer } from '../session/Session.js';
import { Absent } from '../ui/Absent.js';
import { counted } from '../ui/format.js';
import { Notices } from '../ui/Notices.js';
import { Section } from '../ui/Section.js';
import { View } from '../ui/View.js';
import { ColumnTable } from './ColumnTable.js';
import { DatasetFacts } from './DatasetFacts.js';

export function DatasetView({ id }: { id: string }) {
  const query = useQuery(DatasetDocument, { id });
  const { canPlan } = useViewer();
  const dataset = query.data?.dataset;
  if (!dataset) return <Absent query={query} noun="dataset" />;

  const { archived } = dataset;
  async function archive() {
    await request(ArchiveDatasetDocument, { id, archived: !archived });
    await query.mutate();
  }

  return (
    <View
      kind={archived ? 'Archived dataset' : 'Dataset'}
      title={dataset.name}
      lead={`Version ${dataset.version} · ${counted(dataset.rowCount, 'unit')}`}
      actions={canPlan && <ActionButton label={archived ? 'Restore' : 'Archive'} action={archive} />}
    >
      <Notices notices={dataset.warnings} />
      <Planner dataset={dataset} />
      <Section title="Runs">
        <RunList filter={{ datasetId: id }} empty="No design has been planned on this version yet." />
      </Section>
      <Section title="Columns">
        <ColumnTable dataset={dataset} />
      </Section>
      <Section title="Data">
        <DatasetFacts dataset={dataset} />
      </Section>
    </View>
  );
}
