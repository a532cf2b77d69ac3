/** Who may do what, stated apart from the schema and the routes. A field or route that is missing here fails a test. */

export const FIELD_ROLES = {
  'Query.dataset': 'READER',
  'Query.datasets': 'READER',
  'Query.run': 'READER',
  'Query.runs': 'READER',
  'Query.compareRuns': 'READER',
  'Query.curves': 'PLANNER',
  'Query.sample': 'READER',
  'Query.viewer': 'READER',
  'Query.tokens': 'ADMIN',
  'Mutation.createDataset': 'PLANNER',
  'Mutation.archiveDataset': 'PLANNER',
  'Mutation.stratify': 'PLANNER',
  'Mutation.cancelRun': 'PLANNER',
  'Mutation.drawSample': 'PLANNER',
  'Mutation.annotateRun': 'PLANNER',
  'Mutation.verifyRun': 'READER',
  'Sample.units': 'PLANNER',
  'Mutation.createToken': 'ADMIN',
  'Mutation.revokeToken': 'ADMIN',
};

export const ROUTE_ROLES = {
  'GET /': 'PUBLIC',
  'GET /assets/:name': 'PUBLIC',
  'GET /compare': 'PUBLIC',
  'GET /datasets': 'PUBLIC',
  'GET /datasets/:id': 'PUBLIC',
  'GET /examples/firms.csv': 'PUBLIC',
  'GET /graphql': 'PUBLIC',
  'GET /health': 'PUBLIC',
  'GET /runs': 'PUBLIC',
  'GET /runs/:id': 'PUBLIC',
  'POST /graphql': 'PUBLIC',
  'GET /metrics': 'READER',
  'POST /datasets': 'PLANNER',
};
