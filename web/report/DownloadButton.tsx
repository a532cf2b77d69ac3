import { download } from '../api/download.js';
import { ActionButton } from '../forms/Form.js';
import type { RunFragment } from '../generated/operations.js';
import { shortId } from '../ui/format.js';

interface Props {
  label: string;
  path: string;
  run: RunFragment;
  /** Ends the file's name. */
  what: string;
}

export function DownloadButton({ label, path, run, what }: Props) {
  const fileName = `${run.dataset.name}-${shortId(run.id)}-${what}.csv`;
  return <ActionButton label={label} action={() => download(path, fileName)} />;
}
