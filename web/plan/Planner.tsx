import { useRef, useState } from 'react';
import { useLocation } from 'wouter';
import { request } from '../api/request.js';
import { ONCE, useQuery } from '../api/useQuery.js';
import { Distribution } from '../charts/Distribution.js';
import { CurveSection, type Grid } from '../curves/CurveSection.js';
import { columnOptions, numberColumns } from '../dataset/columnOptions.js';
import { Select } from '../forms/fields.js';
import { Form, Submit } from '../forms/Form.js';
import { FormValues } from '../forms/FormValues.js';
import {
  CurvesDocument,
  type DatasetFragment,
  DatasetHistogramDocument,
  RunSettingsDocument,
  StratifyDocument,
} from '../generated/operations.js';
import { describeDesign } from '../runs/describeRun.js';
import { useViewer } from '../session/Session.js';
import { Pending } from '../ui/Loaded.js';
import { Section } from '../ui/Section.js';
import { useParameter } from '../ui/useParameter.js';
import { type Draft, draftFrom, firstDraft } from './Draft.js';
import { MainOptions } from './MainOptions.js';
import { RareOptions } from './RareOptions.js';
import { readCommonOptions, readDesignOptions } from './readOptions.js';

/** A quick run is done by then, and a slow one shows its progress at its own address. */
const WAIT_SECONDS = 1;

/** `?from=RUN` starts from that run's settings. */
export function Planner({ dataset }: { dataset: DatasetFragment }) {
  const [from] = useParameter('from');
  const query = useQuery(RunSettingsDocument, from ? { id: from } : null, ONCE);
  if (numberColumns(dataset).length === 0) {
    return <p className="empty">This dataset has no number column, so there is no size to stratify by.</p>;
  }
  if (from && !query.data) return <Pending query={query} />;
  const settings = query.data?.run?.settings;
  return <PlanForm key={from} dataset={dataset} draft={settings ? draftFrom(settings) : firstDraft(dataset)} />;
}

function PlanForm({ dataset, draft }: { dataset: DatasetFragment; draft: Draft }) {
  const [, navigate] = useLocation();
  const [sizeColumn, setSizeColumn] = useState(draft.sizeColumn);
  const form = useRef<HTMLFormElement>(null);
  const { canPlan } = useViewer();

  async function stratify(values: FormValues) {
    const input = { datasetId: dataset.id, ...readDesignOptions(values), waitSeconds: WAIT_SECONDS };
    const { run, cached } = (await request(StratifyDocument, { input })).stratify;
    // So that the browser's Back finds the form as it was sent.
    navigate(`/datasets/${dataset.id}?from=${run.id}`, { replace: true });
    navigate(`/runs/${run.id}`, { state: { cached } });
  }

  async function loadCurves(grid: Grid) {
    const options = readCommonOptions(new FormValues(form.current as HTMLFormElement));
    const { curves } = await request(CurvesDocument, { input: { datasetId: dataset.id, ...options, ...grid } });
    const studyColumn = options.studyColumn ?? sizeColumn;
    return { curves, design: describeDesign({ ...options, sizeColumn, studyColumn, method: 'EXACT' }) };
  }

  const sizeField = (
    <Select
      name="sizeColumn"
      label="Size column (X)"
      hint="The boundaries cut it."
      options={columnOptions(numberColumns(dataset))}
      value={sizeColumn}
      onChange={({ target }) => setSizeColumn(target.value)}
    />
  );
  return (
    <>
      <Section title="Plan a design" className="screen-only">
        {canPlan ? (
          <Form ref={form} label="Design" className="panel" action={stratify}>
            <div className="grid">
              {sizeField}
              <MainOptions dataset={dataset} draft={draft} />
            </div>
            <RareOptions dataset={dataset} draft={draft} />
            <Submit>Find the design</Submit>
          </Form>
        ) : (
          <div className="panel">
            <p>This token may read designs. Planning one takes a planner’s token.</p>
            <div className="grid">{sizeField}</div>
          </div>
        )}
      </Section>
      <Distribution
        key={sizeColumn}
        title={`Distribution of ${sizeColumn}`}
        column={dataset.columns.find(({ name }) => name === sizeColumn)}
        operation={DatasetHistogramDocument}
        variables={(scale) => ({ id: dataset.id, column: sizeColumn, scale })}
      />
      {canPlan && <CurveSection around={draft} most={dataset.rowCount} basis="the form above" load={loadCurves} />}
    </>
  );
}
