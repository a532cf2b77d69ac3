import { formatCount, InputError, quote } from '../solver/index.js';

export { formatCount, quote };

/** `field` is the option that settles the matter, or null where only a change to the file does. */
export function badInput(field: string | null, message: string): InputError {
  return new InputError('BAD_USER_INPUT', field, message);
}

/** For a fault that a format's library found. Our own refusals, and faults of the disk, pass through. */
export function damaged(what: string, error: unknown): Error {
  if (error instanceof InputError || (error instanceof Error && 'syscall' in error)) return error;
  const cause = error instanceof Error ? error.message : String(error);
  return badInput(null, `The ${what} is damaged or cut off (${cause}). Save or copy it again.`);
}

/** Describes the first few items and counts the rest. */
export function listSome<Item>(items: readonly Item[], describe: (item: Item) => string = String, most = 5): string {
  const shown = items.slice(0, most).map(describe).join(', ');
  return items.length > most ? `${shown} and ${formatCount(items.length - most)} more` : shown;
}
