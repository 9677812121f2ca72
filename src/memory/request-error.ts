/** A request that never reached the rules, or failed beside them. What the rules refuse is a rejection instead. */
export class RequestError extends Error {
  override readonly name = 'RequestError';

  constructor(
    /** As the API has it in `extensions.code`, such as FORBIDDEN. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
