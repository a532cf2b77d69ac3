import { askForToken } from '../api/token.js';
import { useViewer } from './Session.js';

export function ViewerBadge() {
  const { name, role } = useViewer();
  if (name === null) return null;
  return (
    <span className="viewer">
      {name} ({role.toLowerCase()})
      <button type="button" className="link" onClick={askForToken}>
        Sign out
      </button>
    </span>
  );
}
