export type InputErrorCode = 'BAD_USER_INPUT' | 'INFEASIBLE' | 'LIMIT_EXCEEDED';

/** A refusal whose message tells the user what would work. `field` is the schema's name for the input at fault. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly code: InputErrorCode,
    readonly field: string | null,
    message: string,
  ) {
    super(message);
  }
}
