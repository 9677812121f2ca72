export function gcd(values: readonly number[]): number {
  return values.reduce((divisor, value) => {
    let [a, b] = [divisor, Math.abs(value)];
    while (b > 0) [a, b] = [b, a % b];
    return a;
  }, 0);
}

/** The smallest factor that makes each quantity a whole number of its lots. */
export function lotFactor(parts: readonly { readonly quantity: number; readonly lotSize: number }[]): number {
  return parts.reduce((factor, { quantity, lotSize }) => (factor * lotSize) / gcd([lotSize, factor * quantity]), 1);
}

/** `Math.max` for a list of any length: spread into arguments, a long one overflows the stack. */
export function greatest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

export function least(values: readonly number[]): number {
  return values.reduce((fewest, value) => Math.min(fewest, value), Infinity);
}

export function total<T>(items: Iterable<T>, amountOf: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += amountOf(item);
  return sum;
}
