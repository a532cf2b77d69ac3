import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import { GraphiQL } from 'graphiql';
import { createRoot } from 'react-dom/client';

const FIRST_QUERY = `# If the server asks for a token, put {"Authorization": "Bearer TOKEN"} under Headers.
{
  datasets {
    nodes {
      id
      name
      version
      rowCount
    }
  }
}
`;

async function fetcher(operation: object, options?: { headers?: object }): Promise<object> {
  const headers = { 'content-type': 'application/json', ...options?.headers };
  const response = await fetch('/graphql', { method: 'POST', headers, body: JSON.stringify(operation) });
  return (await response.json()) as object;
}

createRoot(document.getElementById('explorer') as HTMLElement).render(
  <GraphiQL fetcher={fetcher} defaultQuery={FIRST_QUERY} />,
);
