import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { readReply } from './readReply.js';
import { send } from './send.js';

export type Operation<Result, Variables> = DocumentTypeDecoration<Result, Variables> & { toString(): string };

/** Performs a GraphQL operation. Rejects with a Refusal. */
export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  headers: Record<string, string> = {},
): Promise<Result> {
  const { body } = await send('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query: operation.toString(), variables }),
  });
  return (readReply(200, await body.text()) as { data: Result }).data;
}
