import type { Prisma } from '../generated/client.js';

/** Plain data for a JSON column. Prisma's input type does not take interfaces. */
export function toJson(value: object): Prisma.InputJsonValue {
  return JSON.parse(toJsonText(value)) as Prisma.InputJsonValue;
}

/** JSON that PostgreSQL accepts. It refuses half a character, which a message that shortens a user's text may hold. */
export function toJsonText(value: object): string {
  // A replacer is slow, and both faults show as escapes.
  const text = JSON.stringify(value);
  if (!/\\u(0000|d)/.test(text)) return text;
  return JSON.stringify(value, (_key, part: unknown) =>
    typeof part === 'string' ? part.replace(/[\0\p{Cs}]/gu, '\uFFFD') : part,
  );
}
