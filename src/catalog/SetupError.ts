/** Why Stratpath cannot start, in one sentence for the operator. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}
