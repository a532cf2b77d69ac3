import { GraphQLSchema, specifiedDirectives } from 'graphql';

/** The schema as clients see it: without the directives that only the server reads. */
export function publicSchema(schema: GraphQLSchema): GraphQLSchema {
  return new GraphQLSchema({ ...schema.toConfig(), directives: specifiedDirectives });
}
