import type { PriceCorridors } from '../records/product.ts';
import { checkBetween, type Optional } from '../values/input.ts';
import { formatPrice, readPrice, toPrice } from '../values/price.ts';
import { allOrRejection, reject, Rejection } from '../values/rejection.ts';

export type PriceCorridorsInput = Omit<PriceCorridors, 'widenedPercent'> & {
  readonly widenedPercent?: Optional<string>;
};

export const MAX_STAGE_SECONDS = 3600;
const MAX_PERCENT = toPrice('1000');

export function readCorridors(input: PriceCorridorsInput | null): PriceCorridors | null | Rejection {
  if (input === null) return null;
  const percents = allOrRejection([
    readPrice('dynamicPercent', input.dynamicPercent),
    readPrice('staticPercent', input.staticPercent),
    readPrice('widenedPercent', input.widenedPercent ?? input.staticPercent),
  ]);
  if (percents instanceof Rejection) return percents;
  const [dynamic = 0, fixed = 0, widened = 0] = percents;
  if (percents.some((percent) => percent <= 0 || percent > MAX_PERCENT) || widened < fixed) {
    const message = `A corridor is more than 0 and at most ${formatPrice(MAX_PERCENT)} percent, and the widened one no less than the static one.`;
    return reject('INVALID_INPUT', '0028a § 26(2)', message);
  }
  const { interruptionSeconds } = input;
  return (
    checkBetween('interruptionSeconds', interruptionSeconds, 1, MAX_STAGE_SECONDS) ?? {
      dynamicPercent: formatPrice(dynamic),
      staticPercent: formatPrice(fixed),
      widenedPercent: input.widenedPercent == null ? null : formatPrice(widened),
      interruptionSeconds,
    }
  );
}
