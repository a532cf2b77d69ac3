import { Prisma } from '../generated/client.js';

/** Plain data for a JSON column. Prisma's input type does not take interfaces, and spells SQL's NULL its own way. */
export function toJson(value: object): Prisma.InputJsonValue;
export function toJson(value: object | null): Prisma.InputJsonValue | typeof Prisma.DbNull;
export function toJson(value: object | null): Prisma.InputJsonValue | typeof Prisma.DbNull {
  return value ?? Prisma.DbNull;
}
