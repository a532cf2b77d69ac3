import type { NoticeFragment } from '../generated/operations.js';

export function Notices({ notices, label = 'Warnings' }: { notices: readonly NoticeFragment[]; label?: string }) {
  if (notices.length === 0) return null;
  return (
    <ul className="notice warning" aria-label={label}>
      {notices.map(({ message }, index) => (
        <li key={index}>{message}</li>
      ))}
    </ul>
  );
}
