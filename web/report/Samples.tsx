import { useState } from 'react';
import { request } from '../api/request.js';
import { columnOptions, numberColumns } from '../dataset/columnOptions.js';
import { Select, TextField } from '../forms/fields.js';
import { Form, Submit } from '../forms/Form.js';
import type { FormValues } from '../forms/FormValues.js';
import { DrawSampleDocument, type SampleFragment } from '../generated/operations.js';
import { useViewer } from '../session/Session.js';
import { counted, formatCount, formatExact, shortId } from '../ui/format.js';
import { PagedTable } from '../ui/PagedTable.js';
import { Section } from '../ui/Section.js';
import { DownloadButton } from './DownloadButton.js';
import type { RunProps } from './RunProps.js';

/** Not printed: the history lists each draw. */
export function Samples({ run, refresh }: RunProps) {
  const { canPlan } = useViewer();
  const samples = run.samples.nodes;
  const downloadOf = ({ id }: SampleFragment) => (
    <DownloadButton label="Sample as CSV" path={`/samples/${id}.csv`} run={run} what={`sample-${shortId(id)}`} />
  );

  return (
    <Section title="Samples" className="screen-only">
      {canPlan && <DrawForm run={run} refresh={refresh} />}
      {samples.length === 0 ? (
        <p className="hint">No sample has been drawn from this design.</p>
      ) : (
        <PagedTable
          label="Samples"
          className="centred"
          rows={samples}
          columns={[
            { head: 'Sample', isText: true, cell: ({ id }) => <span className="id">{shortId(id)}</span> },
            { head: 'Drawn by', isText: true, cell: describeDraw },
            { head: 'Units', cell: ({ size }) => formatCount(size) },
            canPlan && { head: 'Download', cell: downloadOf },
          ]}
        />
      )}
    </Section>
  );
}

export function describeDraw({ seed, prnColumn, prnStart }: SampleFragment): string {
  return prnColumn === null ? `seed ${seed ?? ''}` : `random numbers in ${prnColumn}, from ${formatExact(prnStart)}`;
}

function DrawForm({ run, refresh }: RunProps) {
  const [prnColumn, setPrnColumn] = useState('');
  const [drawn, setDrawn] = useState<SampleFragment>();
  const candidates = numberColumns(run.dataset).filter(({ summary }) => summary && summary.min >= 0 && summary.max < 1);

  async function draw(values: FormValues) {
    setDrawn(undefined);
    const source = { seed: values.text('seed'), prnColumn: prnColumn || null, prnStart: values.number('prnStart') };
    const { drawSample } = await request(DrawSampleDocument, { input: { runId: run.id, ...source } });
    await refresh();
    setDrawn(drawSample);
  }

  return (
    <Form label="Draw" className="row" action={draw}>
      {candidates.length > 0 && (
        <Select
          name="prnColumn"
          label="Permanent random numbers"
          options={columnOptions(candidates, 'None: use a seed')}
          onChange={({ target }) => setPrnColumn(target.value)}
        />
      )}
      {prnColumn && <TextField name="prnStart" label="Start" hint="From 0 up to 1." defaultValue="0" />}
      {!prnColumn && <TextField name="seed" label="Seed" hint="If blank, one is chosen and recorded." />}
      <Submit isQuiet>Draw a sample</Submit>
      {drawn && (
        <p role="status" className="notice success">
          Sample {shortId(drawn.id)} has {counted(drawn.size, 'unit')}.
        </p>
      )}
    </Form>
  );
}
