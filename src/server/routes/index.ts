import { exportRoutes } from './exports.js';
import { graphqlRoutes } from './graphql.js';
import { monitoringRoutes } from './monitoring.js';
import { pageRoutes } from './pages.js';
import type { Routes } from './Routes.js';
import { uploadRoutes } from './upload.js';

export const routes: Routes[] = [exportRoutes, graphqlRoutes, monitoringRoutes, pageRoutes, uploadRoutes];
