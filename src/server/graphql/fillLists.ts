type Branch = Readonly<Record<string, unknown>>;

/**
 * Puts the items back into the emptied lists of a large body's variables. It works in place, since the arguments of the
 * fields hold the same lists. The thread that checked the items knows no scalar of ours, so no input list may hold one.
 */
export function fillLists(slim: unknown, whole: unknown): void {
  if (slim === whole || typeof slim !== 'object' || slim === null || whole == null) return;
  if (!Array.isArray(slim)) for (const [key, part] of Object.entries(slim)) fillLists(part, (whole as Branch)[key]);
  // GraphQL makes a list of a lone object, which may have lists of its own.
  else if (slim.length > 0) fillLists(slim[0], (whole as unknown[])[0]);
  else for (const item of whole as unknown[]) slim.push(item);
}
