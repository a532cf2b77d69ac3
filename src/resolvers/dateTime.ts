import { GraphQLError, GraphQLScalarType } from 'graphql';
import { z } from 'zod';

const ISO_8601 = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

const { serialize, parseValue, parseLiteral } = new GraphQLScalarType<Date, string>({
  name: 'DateTime',
  serialize: (date) => (date as Date).toISOString(),
  parseValue(value) {
    const { data } = ISO_8601.safeParse(value);
    if (data !== undefined && !data.startsWith('0000')) return new Date(data);
    throw new GraphQLError('A DateTime looks like 2026-03-01T09:30:00Z, with its time zone, or like 2026-03-01.');
  },
});

/** The conversions alone. A whole scalar type would wipe out the description that the SDL gives it. */
export const DateTime = { serialize, parseValue, parseLiteral };
