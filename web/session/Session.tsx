import { createContext, type ReactNode, use } from 'react';
import { SWRConfig } from 'swr';
import { useIsTokenNeeded } from '../api/token.js';
import { useQuery } from '../api/useQuery.js';
import { ViewerDocument, type ViewerQuery } from '../generated/operations.js';
import { Pending } from '../ui/Loaded.js';
import { Masthead } from '../ui/Masthead.js';
import { View } from '../ui/View.js';
import { TokenView } from './TokenView.js';

const ViewerContext = createContext<ViewerQuery['viewer']>({ name: null, role: 'READER' });

/** Shows its children once the service knows the user. What one token loaded is dropped with it. */
export function Session({ children }: { children: ReactNode }) {
  if (useIsTokenNeeded()) return <TokenView />;
  return (
    <SWRConfig value={{ provider: () => new Map() }}>
      <Identified>{children}</Identified>
    </SWRConfig>
  );
}

export function useViewer() {
  const { name, role } = use(ViewerContext);
  return { name, role, canPlan: role !== 'READER' };
}

function Identified({ children }: { children: ReactNode }) {
  const query = useQuery(ViewerDocument, {});
  if (query.data) return <ViewerContext value={query.data.viewer}>{children}</ViewerContext>;
  return (
    <>
      <Masthead />
      <View title="Connecting">
        <Pending query={query} />
      </View>
    </>
  );
}
