/** An export that the reference data does not suffice for. Unlike other errors, its message is never cut short. */
export class Incomplete extends Error {
  constructor(missing: readonly string[]) {
    super(`The report lacks ${missing.join('; ')}.`);
  }
}
