import { checkDatasetLabel, storeDataset } from '../catalog/datasets/storeDataset.js';
import type { SavedBody } from '../ingest/graphqlBody.js';
import type { FrameInput } from '../ingest/index.js';
import type { Services } from '../jobs/Services.js';

/** A request too large for the event loop. Its resolvers get `createDataset`'s lists empty. */
export interface LargeBody {
  readonly saved: SavedBody;
  /** About the memory that reading it takes. */
  readonly bytes: number;
  /** The variables that other fields take, as a thread has checked them. */
  readonly values: Readonly<Record<string, unknown>>;
}

/** With `inBody`, the values come from the call at that offset in the body's query, and not from `input`. */
export function createDataset(
  { db, budget, threads }: Services,
  input: FrameInput & { readonly name: string; readonly description?: string | null },
  inBody: (LargeBody & { readonly offset: number }) | undefined,
  createdBy: string | null,
) {
  const label = checkDatasetLabel(input, createdBy);
  return budget.admit('upload', inBody?.bytes ?? 0, async () => {
    const content = inBody
      ? await threads.run('contentOfBody', inBody.saved, inBody.offset)
      : await threads.run('contentOfColumns', input);
    return storeDataset(db, label, content);
  });
}
