export { InputError, type InputErrorCode } from './InputError.js';
export type * from './types.js';
