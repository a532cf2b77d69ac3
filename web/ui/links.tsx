import { Link } from 'wouter';
import type { DatasetNameFragment } from '../generated/operations.js';
import { shortId } from './format.js';

export function DatasetLink({ dataset: { id, name, version } }: { dataset: DatasetNameFragment }) {
  return (
    <Link href={`/datasets/${id}`}>
      {name}, version&nbsp;{version}
    </Link>
  );
}

export function RunLink({ id }: { id: string }) {
  return (
    <Link href={`/runs/${id}`} className="id">
      {shortId(id)}
    </Link>
  );
}
