import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import {
  defaultFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isObjectType,
  responsePathAsArray,
} from 'graphql';
import { InputError } from '../../base/index.js';
import type { LongList } from '../../resolvers/LongList.js';
import { hasDirective } from '../../schema/directiveArgument.js';
import { costOfItem } from './estimateCost.js';
import { executeItems } from './executeItems.js';
import { MAX_COST } from './limits.js';

/** Enough for the largest design, read whole by strata and by domains. */
const MAX_VALUES = 20_000_000;

/** graphql-js does not pause, and gets through about a thousand values a millisecond. */
const VALUES_AT_ONCE = 20_000;
const VALUES_PER_SLICE = 5000;

interface Deferred {
  readonly path: readonly (string | number)[];
  readonly write: () => AsyncIterable<string>;
}

/** Sends the result of every `@long` field through the request's `LongLists`. */
export function watchLongLists(schema: GraphQLSchema): GraphQLSchema {
  const fields = Object.values(schema.getTypeMap()).flatMap((type) =>
    isObjectType(type) ? Object.values(type.getFields()) : [],
  );
  for (const field of fields.filter((field) => hasDirective(field, 'long'))) {
    const { resolve = defaultFieldResolver } = field;
    field.resolve = async (parent: object, args, context: { longLists?: LongLists }, info) => {
      const value = (await resolve(parent, args, context, info)) as unknown[] | LongList<unknown> | null;
      if (value === null) return null;
      const list = Array.isArray(value) ? { length: value.length, read: () => [Promise.resolve(value)] } : value;
      return context.longLists ? context.longLists.take(list, parent, context, info) : readAll(list);
    };
  }
  return schema;
}

/**
 * Counts one request's long lists by their real lengths. The first few thousand values are answered as usual. The
 * other lists are left empty in the result, and written into its text slice by slice, as the client reads it.
 */
export class LongLists {
  /** Set once the request is over a limit. */
  refusal: InputError | undefined;

  private readonly deferred: Deferred[] = [];
  private readonly fieldsRead = new Map<unknown, Set<string>>();
  private readonly tried = new Set<unknown>();
  private readonly values = { all: 0, repeated: 0, atOnce: 0 };
  private mark = '';

  async take(list: LongList<unknown>, parent: object, context: object, info: GraphQLResolveInfo): Promise<unknown[]> {
    if (list.length === 0) return [];
    const itemCost = costOfItem(info, list.innerLengths);
    const cost = list.length * itemCost;
    this.count(cost, 'id' in parent ? parent.id : parent, info.fieldName);
    if (this.values.atOnce + cost <= VALUES_AT_ONCE) {
      this.values.atOnce += cost;
      return readAll(list);
    }

    // Lists within an item are part of its cost, and of its slice.
    const sliceContext = { ...context, longLists: undefined };
    const execute = (items: readonly unknown[]) => executeItems(items, sliceContext, info);
    this.deferred.push({
      path: responsePathAsArray(info.path),
      write: () => writeList(list, Math.ceil(VALUES_PER_SLICE / itemCost), execute),
    });
    // Once the text is under way it is too late to refuse, say, a field that the caller may not read.
    if (!this.tried.has(info.fieldNodes[0])) {
      this.tried.add(info.fieldNodes[0]);
      for await (const items of list.read()) {
        await execute(items.slice(0, 1));
        break;
      }
    }
    return [];
  }

  /** Puts a mark where each deferred list belongs, unless an error has taken its place. */
  markIn(data: unknown): void {
    type Tree = Record<string | number, unknown> | null | undefined;
    for (const [index, { path }] of this.deferred.entries()) {
      const parent = path.slice(0, -1).reduce((node, key) => node?.[key] as Tree, data as Tree);
      if (parent) parent[path[path.length - 1]] = `${(this.mark ||= randomUUID())} ${index}`;
    }
  }

  /** The body to send, from the text of the marked result. */
  fillIn(text: string): string | Readable {
    if (!this.mark) return text;
    const { deferred } = this;
    const parts = text.split(new RegExp(`"${this.mark} (\\d+)"`));
    async function* write() {
      for (const [place, part] of parts.entries()) yield* place % 2 === 0 ? [part] : deferred[Number(part)].write();
    }
    return Readable.from(write(), { objectMode: false });
  }

  /** Reading a list once is never too costly in itself, however large the design. */
  private count(cost: number, owner: unknown, field: string): void {
    const fields = this.fieldsRead.get(owner) ?? new Set();
    this.values.all += cost;
    if (fields.has(field)) this.values.repeated += cost;
    this.fieldsRead.set(owner, fields.add(field));

    if (this.values.repeated > MAX_COST) {
      const message = `This query reads the same ${field} again, at a cost of over ${MAX_COST}. Ask for each list once.`;
      this.refusal ??= new InputError('LIMIT_EXCEEDED', null, message, { most: MAX_COST });
    } else if (this.values.all > MAX_VALUES) {
      const message = `The lists in this answer would hold over ${MAX_VALUES} values. Ask for fewer runs a page.`;
      this.refusal ??= new InputError('LIMIT_EXCEEDED', 'first', message, { most: MAX_VALUES });
    }
    if (this.refusal) throw this.refusal;
  }
}

async function readAll<Item>(list: LongList<Item>): Promise<Item[]> {
  const parts = [];
  for await (const items of list.read()) parts.push(items);
  return parts.flat();
}

async function* writeList(
  list: LongList<unknown>,
  sliceLength: number,
  execute: (items: readonly unknown[]) => Promise<unknown[]>,
): AsyncGenerator<string> {
  let separator = '';
  yield '[';
  for await (const items of list.read()) {
    for (let start = 0; start < items.length; start += sliceLength, separator = ',') {
      yield separator + JSON.stringify(await execute(items.slice(start, start + sliceLength))).slice(1, -1);
    }
  }
  yield ']';
}
