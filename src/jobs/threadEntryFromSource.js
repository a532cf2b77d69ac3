// A thread does not inherit the TypeScript loader of vitest or tsx. The built package has no need of this file.
import { register } from 'tsx/esm/api';

register();

export default (await import('./threadEntry.ts')).default;
