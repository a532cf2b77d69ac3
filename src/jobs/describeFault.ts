import path from 'node:path';

/** What may be logged of an unexpected error. Its message and its stack can quote unit values or secrets. */
export function describeFault(error: unknown): { type: string; code?: string; source?: string } {
  if (!(error instanceof Error)) return { type: typeof error };
  const { code } = error as NodeJS.ErrnoException;
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length) ?? '';
  const source = /([^\s(]+:\d+):\d+\)?$/m.exec(frames)?.[1];
  return { type: error.name, code, source: source && path.basename(source) };
}
