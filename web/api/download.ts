import { send } from './send.js';

const RELEASE_AFTER_MS = 60_000;

/** Saves an export as a file. A plain link would not carry the token. */
export async function download(path: string, fileName: string): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await send(path));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), RELEASE_AFTER_MS);
}
