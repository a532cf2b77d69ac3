import type { FastifyInstance } from 'fastify';
import type { Services } from '../../jobs/Services.js';
import type { ServerSettings } from '../settings.js';

export interface RouteOptions {
  readonly services: Services;
  readonly settings: ServerSettings;
  /** Aborted when requests should no longer wait for runs. */
  readonly stopping: AbortSignal;
}

/** Adds the routes of one subject. Each declares who may use it in `config.access`. */
export type Routes = (app: FastifyInstance, options: RouteOptions) => void | Promise<void>;
