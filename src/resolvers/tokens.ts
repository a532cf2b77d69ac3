import { ServiceError } from '../catalog/ServiceError.js';
import { createToken, listTokens, revokeToken } from '../catalog/tokens.js';
import type { Resolvers } from './generated/types.js';

export const tokens: Resolvers = {
  Query: {
    viewer: (_, _args, { caller }) => caller,
    tokens: (_, { includeRevoked }, { services }) => listTokens(services.db, includeRevoked),
  },
  Mutation: {
    createToken(_, args, { services, caller }) {
      // Otherwise anyone on the machine could leave a key behind for the day when the service is locked.
      if (caller.name === null) {
        throw new ServiceError('FORBIDDEN', null, 'Tokens can be made only while STRATPATH_ADMIN_TOKEN is set.');
      }
      return createToken(services.db, { ...args, createdBy: caller.name });
    },
    revokeToken: (_, { name }, { services }) => revokeToken(services.db, name),
  },
};
