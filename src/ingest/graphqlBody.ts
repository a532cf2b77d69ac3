// Parsing and checking millions of values takes seconds, so a thread does it, from the file that holds the body.
import { readFile } from 'node:fs/promises';
import {
  type ASTNode,
  buildSchema,
  type DocumentNode,
  type FieldNode,
  getArgumentValues,
  getOperationAST,
  getVariableValues,
  type GraphQLField,
  type GraphQLSchema,
  Kind,
  parse,
  separateOperations,
  visit,
} from 'graphql';
import { InputError } from '../base/index.js';
import { checkTexts } from './checkText.js';
import { contentOfColumns, type DatasetContent } from './DatasetContent.js';
import type { FrameInput } from './frame/frameFromColumns.js';

/** A GraphQL request that lies in a file. */
export interface SavedBody {
  readonly path: string;
  /** The SDL. */
  readonly schema: string;
  /** The mutation whose lists stay in the file. */
  readonly mutation: string;
  readonly maxQueryLength: number;
}

interface Body {
  readonly query?: unknown;
  readonly operationName?: unknown;
  readonly variables?: unknown;
}

type Values = Readonly<Record<string, unknown>>;

/**
 * Either a small request that acts the same once `fillLists` has put `values` back, or what graphql-js has to say against
 * the variables.
 */
export type SlimBody = { readonly body: Body; readonly values: Values } | { readonly fault: string };

let schema: GraphQLSchema | undefined;

/** The request with its lists emptied, and the checked values of the variables that are not for its `mutation` alone. */
export async function slimBody(saved: SavedBody): Promise<SlimBody> {
  const { query, operationName = null, variables } = await readBody(saved);
  const request = typeof query === 'string' && openRequest(saved, query, operationName, variables);
  if (!request) {
    // The server will refuse it in its own words, and needs no more than this to do so.
    const shorten = (text: unknown) => (typeof text === 'string' ? text.slice(0, saved.maxQueryLength + 1) : null);
    return { body: { query: shorten(query), operationName: shorten(operationName) }, values: {} };
  }
  if ('fault' in request) return request;

  const neededWhole = new Set<string>();
  visit(request.document, {
    VariableDefinition: () => false,
    Argument: (_node, _key, _parent, _path, ancestors) =>
      request.calls.includes(ancestors.at(-1) as FieldNode) ? false : undefined,
    Variable: ({ name }) => void neededWhole.add(name.value),
  });
  const declared = Object.entries(variables ?? {}).filter(([name]) => name in request.values);
  return {
    body: { query: blankLists(query, request), operationName, variables: withoutLists(Object.fromEntries(declared)) },
    values: Object.fromEntries([...neededWhole].map((name) => [name, request.values[name]])),
  };
}

/** The frame in the `input` of the call of `mutation` that starts at this place in the query. */
export async function contentOfBody(saved: SavedBody, offset: number): Promise<DatasetContent> {
  const { query, operationName, variables } = await readBody(saved);
  const { field, calls, values } = openRequest(saved, query as string, operationName, variables) as OpenRequest;
  const args = getArgumentValues(field, calls.find(({ loc }) => loc?.start === offset) as FieldNode, values);
  checkTexts(args, field.name);
  return contentOfColumns(args.input as FrameInput);
}

async function readBody({ path }: SavedBody): Promise<Body> {
  const text = await readFile(path, 'utf8');
  try {
    return (JSON.parse(text.replace(/^\uFEFF/, '')) as Body | null) ?? {};
  } catch {
    throw new InputError('BAD_USER_INPUT', null, 'The body is not valid JSON.');
  }
}

interface OpenRequest {
  /** The chosen operation and its fragments. */
  readonly document: DocumentNode;
  readonly field: GraphQLField<unknown, unknown>;
  readonly calls: readonly FieldNode[];
  readonly values: Record<string, unknown>;
}

/** Null where the query is too long, malformed, or lacks the operation. */
function openRequest(
  saved: SavedBody,
  query: string,
  operationName: unknown,
  variables: unknown,
): OpenRequest | { fault: string } | null {
  const whole = query.length <= saved.maxQueryLength ? attempt(() => parse(query)) : null;
  const operation = whole && getOperationAST(whole, operationName as string | undefined);
  if (!operation) return null;
  schema ??= buildSchema(saved.schema);
  const given = (variables ?? {}) as Record<string, unknown>;
  const { coerced, errors } = getVariableValues(schema, operation.variableDefinitions ?? [], given, { maxErrors: 1 });
  if (errors) return { fault: errors[0].message };

  const document = separateOperations(whole)[operation.name?.value ?? ''];
  const calls: FieldNode[] = [];
  visit(document, {
    Field(node) {
      if (node.name.value === saved.mutation) calls.push(node);
    },
    Argument: () => false,
  });
  const field = schema.getMutationType()?.getFields()[saved.mutation] as OpenRequest['field'];
  return { document, field, calls, values: coerced };
}

function withoutLists(value: unknown): unknown {
  if (Array.isArray(value)) return [];
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withoutLists(part)]));
}

/** Writes spaces over the valid lists in the query itself, so that every place in it stays where it was. */
function blankLists(query: string, { field, calls, values }: OpenRequest): string {
  let blanked = query;
  for (const call of calls.filter((call) => attempt(() => getArgumentValues(field, call, values)))) {
    visit(call, {
      ListValue({ loc, values: items }) {
        if (!loc || !items.every(isPlainValue)) return undefined;
        const spaces = query.slice(loc.start + 1, loc.end - 1).replace(/[^\r\n]/g, ' ');
        blanked = blanked.slice(0, loc.start + 1) + spaces + blanked.slice(loc.end - 1);
        return false;
      },
    });
  }
  return blanked;
}

function isPlainValue({ kind }: ASTNode): boolean {
  return kind !== Kind.VARIABLE && kind !== Kind.OBJECT && kind !== Kind.LIST;
}

function attempt<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch {
    return null;
  }
}
