/** An error and its causes, without a stack. */
export function oneLine(error: unknown): string {
  // A refused connection to a name with two addresses is an AggregateError with no message of its own.
  if (error instanceof AggregateError && error.message === '') return oneLine(error.errors[0]);
  const message = (error instanceof Error ? error.message : String(error)).replace(/\s+/g, ' ').trim();
  const cause = error instanceof Error && error.cause ? oneLine(error.cause) : '';
  return message.includes(cause) ? message : `${message.replace(/\.$/, '')}: ${cause}`;
}
