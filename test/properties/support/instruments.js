// What the rules say of instruments and sides, worked out from rows alone. `source` is a store or a tape.

export const MILLIONTHS = 1_000_000;
export const SIDES = ['BUY', 'SELL'];

export const signOf = (side) => (side === 'BUY' ? 1 : -1);
export const sideOf = (amount) => (amount > 0 ? 'BUY' : 'SELL');
export const otherSide = (side) => sideOf(-signOf(side));
export const isWithin = (side, price, limit) => (side === 'BUY' ? price <= limit : price >= limit);
export const unfilled = ({ quantity, filledQuantity }) => quantity - filledQuantity;
export const isInBook = ({ type, isSetAside }) => !isSetAside && type !== 'STOP' && type !== 'STOP_LIMIT';
export const shown = (order) => order.peakLeft ?? unfilled(order);

export const legsOf = (source, id) => source.row('instruments', id).legs ?? [{ instrumentId: id, ratio: 1 }];
export const productOf = (source, id) => source.row('products', source.row('instruments', id).productId);
export const isAggressed = (source, id) => productOf(source, id).marketModel === 'CLICK_TO_TRADE';

/** § 6(1): the contracts that a position in this one has become by now. */
export function heirsOf(source, id) {
  const { cascadedInto } = source.row('instruments', id);
  return cascadedInto.length === 0 ? [id] : cascadedInto.flatMap((heir) => heirsOf(source, heir));
}

/** The smallest whole number above zero that passes the test. */
export function smallest(isWanted) {
  let number = 1;
  while (!isWanted(number)) number++;
  return number;
}

export function lotOf(source, id) {
  const isWhole = (count) => (leg) => (count * leg.ratio) % productOf(source, leg.instrumentId).lotSize === 0;
  return smallest((count) => legsOf(source, id).every(isWhole(count)));
}

/** What an order buys and sells in each of its legs, for `quantity` of it. */
export function contractsOf(source, { instrumentId, side }, quantity) {
  return legsOf(source, instrumentId).map((leg) => ({
    instrumentId: leg.instrumentId,
    product: productOf(source, leg.instrumentId),
    side: sideOf(leg.ratio * signOf(side)),
    quantity: Math.abs(leg.ratio) * quantity,
  }));
}
