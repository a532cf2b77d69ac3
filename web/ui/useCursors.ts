import { useState } from 'react';
import type { PageInfoFragment } from '../generated/operations.js';
import { type Page, PAGE_SIZE } from './Pager.js';

/** Pages a connection. The API pages forward only, so the cursors are kept. Another `filter` starts over. */
export function useCursors(filter: unknown) {
  const key = JSON.stringify(filter);
  const [trail, setTrail] = useState({ key, cursors: [] as string[] });
  if (trail.key !== key) setTrail({ key, cursors: [] });
  const { cursors } = trail;
  const after = cursors.at(-1);

  function pageOf({ totalCount, pageInfo: { endCursor } }: { totalCount: number; pageInfo: PageInfoFragment }): Page {
    return {
      skipped: cursors.length * PAGE_SIZE,
      totalCount,
      back: () => setTrail({ key, cursors: cursors.slice(0, -1) }),
      forward() {
        // The old page stays on show while the next loads, and a second press on it must not count.
        if (endCursor !== null && endCursor !== after) setTrail({ key, cursors: [...cursors, endCursor] });
      },
    };
  }
  return { variables: { first: PAGE_SIZE, after }, pageOf };
}
