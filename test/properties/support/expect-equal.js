import { isDeepStrictEqual } from 'node:util';

/** Jest's `expect` costs more than most checks do, so it is asked only about values that may differ. */
export function expectEqual(actual, expected) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
}
