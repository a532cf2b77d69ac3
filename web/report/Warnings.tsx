import type { NoticeFragment } from '../generated/operations.js';
import { counted } from '../ui/format.js';
import { Notices } from '../ui/Notices.js';
import { useIsPrinting } from '../ui/useIsPrinting.js';

const MOST_SHOWN = 5;

/** Many domains can each have the same warning. Then the first of each code is shown, and the rest are folded. */
export function Warnings({ warnings }: { warnings: readonly NoticeFragment[] }) {
  if (useIsPrinting() || warnings.length <= MOST_SHOWN) return <Notices notices={warnings} />;
  const codes = warnings.map(({ code }) => code);
  const rest = warnings.filter(({ code }, index) => codes.indexOf(code) < index);
  return (
    <>
      <Notices notices={warnings.filter(({ code }, index) => codes.indexOf(code) === index)} />
      {rest.length > 0 && (
        <details>
          <summary>{counted(rest.length, 'more warning')} of these kinds</summary>
          <Notices label="More warnings" notices={rest} />
        </details>
      )}
    </>
  );
}
