import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ServiceError } from '../catalog/ServiceError.js';
import type { Services } from '../jobs/Services.js';
import type { Caller } from '../resolvers/Context.js';
import { type Access, identify, requireRole } from './access.js';
import { isLoopback } from './isLoopback.js';
import type { ServerSettings } from './settings.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** BY_FIELD leaves it to the schema's `@access`. */
    access?: Access | 'BY_FIELD';
  }
  interface FastifyRequest {
    caller: Caller | null;
  }
}

/** Checks each request before its body is read. A route that declares no access keeps the server from starting. */
export function guardRoutes(app: FastifyInstance, { db }: Services, settings: ServerSettings): void {
  app.decorateRequest('caller', null);

  app.addHook('onRoute', ({ method, url, config }) => {
    // The CORS plugin adds the route for preflights.
    if (!config?.access && method !== 'OPTIONS') throw new Error(`The route ${url} declares no access`);
  });

  app.addHook('onRequest', async (request) => {
    if (settings.adminToken === undefined) refuseOtherSites(request, settings.allowedOrigins);
    const { access = 'PUBLIC', url } = request.routeOptions.config;
    if (access === 'PUBLIC') return;
    request.caller = await identify(db, settings.adminToken, request.headers.authorization);
    if (access !== 'BY_FIELD') requireRole(request.caller, access, `${request.method} ${url}`);
  });
}

/** Without tokens, these headers are all that tells the user's own tools from a web page in the user's browser. */
function refuseOtherSites({ headers, hostname, host }: FastifyRequest, allowedOrigins: readonly string[]): void {
  // A foreign name that resolves to this machine makes a page same-origin in the browser's eyes.
  if (!isLoopback(hostname)) {
    const message = 'Without STRATPATH_ADMIN_TOKEN this service answers only to localhost and 127.0.0.1.';
    throw new ServiceError('FORBIDDEN', null, message);
  }
  const isForeign =
    headers.origin === undefined
      ? headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-dest'] !== 'document'
      : headers.origin !== `http://${host}` && !allowedOrigins.includes(headers.origin);
  if (isForeign) {
    const message =
      'Requests from other web sites are refused. List the site in STRATPATH_ALLOWED_ORIGINS to allow it.';
    throw new ServiceError('FORBIDDEN', null, message);
  }
}
