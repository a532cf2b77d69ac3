/** Prisma hands `contains`, and `equals` in any letter case, to LIKE as they are, wildcards included. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
