// A flow has a `title`, and `steps(index)`, which yields the steps of one instrument:
//   { action: 'place', id, side, quantity, cents, isImmediate }
//   { action: 'modify', id, quantity, cents }   cents may be left out
//   { action: 'cancel', id }
// A recorded flow also gives each step's `second` of the day.

/** The flow as instructions of `submitOrders`, taking one step from each instrument in turn. */
export function* instructionsOf(flow, instruments) {
  const lanes = instruments.map((instrument, index) => ({ instrument, steps: flow.steps(index) }));
  for (;;) {
    for (const { instrument, steps } of lanes) {
      const { done, value } = steps.next();
      if (done) return;
      yield instructionOf(instrument, value);
    }
  }
}

/** A change or a cancel names no instrument, so the clientOrderId begins with it. */
export function instrumentOf(clientOrderId) {
  return clientOrderId.slice(0, clientOrderId.indexOf('/'));
}

export function instructionOf(instrument, { action, id, side, quantity, cents, isImmediate }) {
  const clientOrderId = `${instrument}/${id}`;
  const price = cents === undefined ? undefined : (cents / 100).toFixed(2);
  if (action === 'cancel') return { cancel: { clientOrderId } };
  if (action === 'modify') return { modify: { clientOrderId, quantity, price } };
  // A day order would expire in a run that passes midnight.
  const life = isImmediate ? { condition: 'IMMEDIATE_OR_CANCEL' } : { validity: 'GOOD_TILL_CANCELLED' };
  return { place: { clientOrderId, instrument, side, quantity, price, ...life, account: 'P1', openClose: 'OPEN' } };
}
