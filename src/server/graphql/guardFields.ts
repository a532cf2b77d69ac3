import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
} from 'graphql';
import type { Role } from '../../catalog/tokens.js';
import { checkTexts } from '../../ingest/checkText.js';
import type { Caller, Context } from '../../resolvers/Context.js';
import { directiveArgument } from '../../schema/directiveArgument.js';
import { requireRole } from '../access.js';
import { fillLists } from './fillLists.js';
import type { LongLists } from './LongLists.js';

/** A request before its access is checked. No resolver runs without a caller, since every way in has a role. */
export type RequestContext = Omit<Context, 'caller'> & {
  readonly caller: Caller | null;
  readonly longLists: LongLists;
};

/** Puts the checks of access and of text in front of the resolvers. An entry point without `@access` is an error. */
export function guardFields(schema: GraphQLSchema): GraphQLSchema {
  const entryTypes = [schema.getQueryType(), schema.getMutationType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values<GraphQLField<unknown, RequestContext>>(type.getFields())) {
      const role = directiveArgument(field, 'access') as Role | undefined;
      if (!role && entryTypes.includes(type)) throw new Error(`${type.name}.${field.name} declares no @access`);
      if (role || field.args.length > 0) guard(field, role ?? 'DASHBOARD');
    }
  }
  return schema;
}

function guard(field: GraphQLField<unknown, RequestContext>, role: Role): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = (parent, args, context, info) => {
    requireRole(context.caller, role, field.name);
    if (context.largeBody && !info.path.prev) fillLists(info.variableValues, context.largeBody.values);
    checkTexts(args, field.name);
    return resolve(parent, args, context, info);
  };
}
