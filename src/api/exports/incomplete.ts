const MAX_NAMED = 100;

/** An export that the reference data does not suffice for. Its message may be longer than that of other errors. */
export class Incomplete extends Error {
  constructor(missing: readonly string[]) {
    const rest = missing.length > MAX_NAMED ? `; and ${missing.length - MAX_NAMED} more` : '';
    super(`The report lacks ${missing.slice(0, MAX_NAMED).join('; ')}${rest}.`);
  }
}
