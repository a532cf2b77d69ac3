// The package's `stratpath/solver`. What it exports is public and must keep working; index.ts is for the service.
export { InputError, type InputErrorCode } from './InputError.js';
export { stratify } from './stratify.js';
export type * from './types.js';
