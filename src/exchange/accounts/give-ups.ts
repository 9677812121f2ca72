import type { Booking } from '../records/position.ts';
import type { Fill, GiveUp, GiveUpStatus } from '../records/trade.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { bookFill, reverseFill, successorOf } from './fills.ts';
import { includeParty } from './objections.ts';
import { linkedTrades, tradeOf } from './trades.ts';

export function offerGiveUp(state: State, fill: Fill, toId: string, registrationId: number | null): GiveUp {
  const { id: fillId, memberId: fromId, tradeId, instrumentId, side, price, quantity } = fill;
  const terms = { tradeId, fillId, registrationId, fromId, toId, instrumentId, side, price, quantity };
  return saveGiveUp(state, {
    id: state.journal.next,
    status: 'PENDING',
    ...terms,
    offeredAt: state.now,
    decidedAt: null,
  });
}

export function takeUp(state: State, giveUp: GiveUp, booking: Booking): GiveUp {
  const trade = tradeOf(state, giveUp);
  const fill = present(state.tables.fills.get(giveUp.fillId), 'the fill of a give-up');
  reverseFill(state, trade, fill, 'GIVE_UP');
  const taken = {
    ...successorOf(fill),
    ...booking,
    memberId: giveUp.toId,
    isEnteredByOther: true,
    countedOn: state.today,
  };
  bookFill(state, trade, taken, 'TAKE_UP');
  includeParty(state, linkedTrades(state, trade), giveUp.toId);
  return endGiveUp(state, giveUp, 'ACCEPTED');
}

export function endGiveUp(state: State, giveUp: GiveUp, status: GiveUpStatus): GiveUp {
  return saveGiveUp(state, { ...giveUp, status, decidedAt: state.now });
}

function saveGiveUp(state: State, giveUp: GiveUp): GiveUp {
  state.tables.giveUps.save(giveUp);
  state.journal.record({ kind: 'GiveUpChanged', giveUp });
  return giveUp;
}
