import { useState } from 'react';
import { Link } from 'wouter';
import { type Upload, upload } from '../api/upload.js';
import { ReadingFacts } from '../dataset/ReadingFacts.js';
import { Form, Submit } from '../forms/Form.js';
import type { FormValues } from '../forms/FormValues.js';
import { counted } from '../ui/format.js';
import { Notices } from '../ui/Notices.js';
import { DropZone } from './DropZone.js';
import { UPLOAD_PARAMETERS, UploadFields } from './UploadFields.js';

interface Progress {
  share: number;
  cancel: () => void;
}

/** The form outlasts an upload, so that a file that was misread can go again with an option set. */
export function UploadPanel({ onStored }: { onStored: () => void }) {
  const [file, setFile] = useState<File>();
  const [progress, setProgress] = useState<Progress>();
  const [stored, setStored] = useState<Upload>();

  function choose(chosen: File) {
    if (progress) return;
    setFile(chosen);
    setStored(undefined);
  }

  async function store(chosen: File, values: FormValues) {
    const stop = new AbortController();
    const onProgress = (share: number) => setProgress({ share, cancel: () => stop.abort() });
    setStored(undefined);
    onProgress(0);
    try {
      setStored(await upload(chosen, values.texts(UPLOAD_PARAMETERS), { onProgress, signal: stop.signal }));
      onStored();
    } finally {
      setProgress(undefined);
    }
  }

  return (
    <div className="stack">
      <DropZone file={file} onFile={choose} />
      {file && (
        <Form key={file.name} label="Upload" className="panel" action={(values) => store(file, values)}>
          <UploadFields fileName={file.name} />
          <div className="actions">
            <Submit isQuiet={stored !== undefined}>{stored ? 'Upload again' : 'Upload'}</Submit>
            {progress && <UploadProgress {...progress} />}
          </div>
        </Form>
      )}
      {stored && <UploadResult {...stored} />}
    </div>
  );
}

function UploadProgress({ share, cancel }: Progress) {
  const isSent = share >= 1;
  return (
    <>
      <progress aria-label="Upload" value={isSent ? undefined : share} />
      <span>{isSent ? 'Reading the file…' : `${Math.floor(100 * share)}% sent`}</span>
      {!isSent && (
        <button type="button" onClick={cancel}>
          Cancel
        </button>
      )}
    </>
  );
}

function UploadResult({ id, name, version, rowCount, reading, warnings, created }: Upload) {
  return (
    <section className="panel" aria-label="How the file was read">
      <p role="status" className="notice success">
        {created ? 'Stored' : 'The catalog already has this content'} as “{name}”, version {version}:{' '}
        {counted(rowCount, 'unit')}.
      </p>
      <Notices notices={warnings} />
      <ReadingFacts reading={reading} />
      <Link href={`/datasets/${id}`} className="button primary">
        Plan a design
      </Link>
    </section>
  );
}
