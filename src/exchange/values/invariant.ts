/** A broken invariant is a fault in Kontor. The sequencer answers it by dropping memory and loading again. */
export function invariant(condition: unknown, statement: string): asserts condition {
  if (!condition) throw new Error(`Invariant broken: ${statement}`);
}

export function present<T>(value: T | null | undefined, what: string): T {
  invariant(value != null, `${what} is present`);
  return value;
}
