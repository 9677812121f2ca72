import { activeFills } from '../accounts/fills.ts';
import { linkedTrades } from '../accounts/trades.ts';
import { checkBrokerable } from '../markets/registration/mandates.ts';
import { pendingAmong, type Correction } from '../records/objection.ts';
import type { Fill, Trade } from '../records/trade.ts';
import { memberOf } from '../reference/members.ts';
import { checkGate } from '../risk/gate.ts';
import type { Intent, MarketItem } from '../risk/intent.ts';
import { withoutFigures } from '../risk/limit-holders.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { opposite } from '../values/side.ts';
import { replacementOf, sharesIn } from './replacement.ts';

type Actor = Pick<Intent, 'member' | 'user' | 'responsibleTraderId'>;

/** Whether it registers anything that the old trade did not: all but a smaller quantity and a duplicate's removal. */
function isNewBusiness(trade: Trade, { price, quantity, instrumentId, newcomer }: Correction): boolean {
  return price !== trade.price || quantity > trade.quantity || instrumentId !== null || newcomer !== null;
}

function itemsAfter(state: State, trade: Trade, correction: Correction): MarketItem[] {
  return linkedTrades(state, trade).map((each) => {
    const { instrumentId, quantity } = replacementOf(each, trade, correction);
    return { market: state.market(instrumentId ?? each.instrumentId), quantity };
  });
}

/** What the markets allow, whoever asks. */
export function checkCorrectable(state: State, trade: Trade, correction: Correction): Rejection | undefined {
  const markets = itemsAfter(state, trade, correction).map(({ market }) => market);
  const isNew = isNewBusiness(trade, correction);
  const stopped = [state.market(trade.instrumentId), ...markets].find(
    ({ phase }) => phase === 'HALTED' || (isNew && (phase === 'CLOSED' || phase === 'POST_TRADING_RESTRICTED')),
  );
  if (stopped)
    return reject('WRONG_PHASE', '§ 14(1)', `No trade in ${stopped.id} is corrected while it is ${stopped.phase}.`);
  const { volumeAuctionId } = present(state.tables.registrations.get(trade.registrationId ?? 0), 'a registration');
  const isAuctioned = volumeAuctionId !== null || markets.some(({ product }) => product.volumeAuctionSeconds !== null);
  if (!isNew || !isAuctioned) return checkBrokers(state, trade, correction);
  const message = 'New terms would pass the volume auction by; a correction can only reduce the quantity.';
  return reject('NOT_PERMITTED', '0067a § 28h(3)', message);
}

/** 0067a § 28e(3): a give-up that a broker still offers follows the trade, so it must be one that the broker could enter. */
function checkBrokers(state: State, trade: Trade, correction: Correction): Rejection | undefined {
  if (correction.instrumentId === null) return undefined;
  const terms = { price: correction.price, items: itemsAfter(state, trade, correction) };
  return pendingAmong(state.tables.giveUps.group(trade.id))
    .filter(({ registrationId }) => registrationId !== null)
    .map(({ fromId }) => checkBrokerable(memberOf(state, fromId), terms))
    .find(Boolean);
}

/** § 28a(2): a member that agrees could register its part of the corrected trade now. */
export function checkAgreeing(state: State, trade: Trade, correction: Correction, actor: Actor): Rejection | undefined {
  // The mean price of a combined registration moves with any of its quantities.
  const isPriced = isNewBusiness(trade, correction) || (trade.linkId !== null && correction.duplicateOfId === null);
  const registered = isPriced ? itemsAfter(state, trade, correction) : undefined;
  return checkHolder(state, trade, correction, { ...actor, registered }, 'CORRECTION');
}

/** Those who agreed earlier are asked again when it takes effect. Who they are is not for the last one to know. */
export function checkAgreed(
  state: State,
  trade: Trade,
  correction: Correction,
  memberId: string,
): Rejection | undefined {
  const holder = { member: memberOf(state, memberId), user: null };
  const rejection = checkHolder(state, trade, correction, holder, 'CONFIRMATION');
  return rejection && withoutFigures(rejection);
}

type Share = Pick<Fill, 'memberId' | 'instrumentId' | 'side' | 'account' | 'quantity' | 'traderId'>;

function checkHolder(
  state: State,
  trade: Trade,
  correction: Correction,
  holder: Actor & Pick<Intent, 'registered'>,
  occasion: 'CORRECTION' | 'CONFIRMATION',
): Rejection | undefined {
  const trades = linkedTrades(state, trade);
  const isOwn = ({ memberId }: Share): boolean => memberId === holder.member.id;
  const before = trades.flatMap((each) => activeFills(state, each)).filter(isOwn);
  const replaced = correction.duplicateOfId === null ? trades : [];
  const after = replaced.flatMap((each) => sharesIn(state, each, replacementOf(each, trade, correction))).filter(isOwn);

  // One for each contract and side, on the account of the latest share, which is the one that grows.
  const latest = new Map([...before, ...after].map((share) => [`${share.instrumentId} ${share.side}`, share]));
  const changes = [...latest.values()].map(({ instrumentId, side, account, traderId }): Intent => {
    const heldIn = (shares: readonly Share[]): number =>
      total(shares, (share) => (share.instrumentId === instrumentId && share.side === side ? share.quantity : 0));
    const terms = { market: state.market(instrumentId), side, account, traderId, price: correction.price };
    const size = { quantity: heldIn(after), added: heldIn(after) - heldIn(before) };
    return { ...holder, tradingType: 'REGISTRATION', ...terms, ...size };
  });
  const repriced = changes.map((intent) => ({ ...intent, formerPrice: trade.price, added: 0 }));
  const resized = changes.filter(({ added }) => added !== 0);
  return (
    checkGate(state, 'REPRICING', repriced) ??
    (resized.some(({ added }) => added > 0) ? checkGate(state, occasion, resized) : undefined) ??
    checkGate(state, 'REMOVAL', removalsAmong(resized))
  );
}

/** What moves to another contract of the product is not removed from its limits. */
function removalsAmong(changes: readonly Intent[]): Intent[] {
  const movedOf = ({ market, side }: Intent): number =>
    total(changes, (each) =>
      each.market.product.id === market.product.id && each.side === side ? Math.max(each.added, 0) : 0,
    );
  return changes
    .map((intent) => ({ ...intent, side: opposite(intent.side), added: -intent.added - movedOf(intent) }))
    .filter(({ added }) => added > 0);
}
