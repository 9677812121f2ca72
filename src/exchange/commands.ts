import {
  cancelBid,
  decideBidWithdrawal,
  modifyBid,
  placeBid,
  requestBidWithdrawal,
  setRepresentative,
} from './auctions/bidding.ts';
import { adjustAuction, confirmDelivery, scheduleAuction, setReservePrice } from './auctions/calendar.ts';
import { repeatCall, setSellLimit } from './auctions/call-phase.ts';
import { annulAuction, cancelAuction, excludeBidder } from './auctions/measures.ts';
import type { Outcome, Retriable } from './batch.ts';
import { setCalendarDay, setTradingDay } from './calendar/business-days.ts';
import { advanceClock } from './calendar/clock.ts';
import { releaseInterruption, setReferencePrice } from './calls/supervision.ts';
import { listCombination } from './combinations/list-combination.ts';
import { aggressOrder, placeBasket } from './gas/aggress-order.ts';
import { setTransportCapacity } from './gas/transport.ts';
import { setCashLimit } from './limits/cash-limits.ts';
import { setMaxLimitExceptions, setOrderLimit, setOrderLimitException, setUserGroup } from './limits/order-limits.ts';
import { setPositionLimit } from './limits/position-limits.ts';
import { setKillSwitch, setProductAccess } from './limits/restrictions.ts';
import { cancelTrade } from './objections/cancellation.ts';
import { objectToConfirmation } from './objections/confirmations.ts';
import { adjustTrade, answerCorrection, requestCorrection } from './objections/corrections.ts';
import { decideObjection, raiseObjection } from './objections/objections.ts';
import { openCase, updateCase } from './oversight/cases.ts';
import { announceCross } from './oversight/cross-requests.ts';
import { assignDesk, setAffiliation } from './oversight/declarations.ts';
import { setThresholds } from './oversight/thresholds.ts';
import { setFinalPrice } from './positions/expiry.ts';
import { acceptGiveUp, declineGiveUp, giveUpTrade, withdrawGiveUp } from './positions/give-ups.ts';
import { closeOutPosition, transferPosition } from './positions/position-administration.ts';
import { adjustOpenClose, separateTrade, transferTrade } from './positions/trade-administration.ts';
import { enterQuote, enterQuotes } from './quotes/enter-quotes.ts';
import { cancelQuotes, modifyQuotes, reactivateQuotes, suspendQuotes } from './quotes/manage-quotes.ts';
import { amendProduct } from './reference/amend-product.ts';
import { setIdentifier } from './reference/identifiers.ts';
import { listInstrument } from './reference/instruments.ts';
import { admitMember, amendMember } from './reference/members.ts';
import { defineProduct } from './reference/products.ts';
import { setSettlementPrice } from './reference/settlement-prices.ts';
import { amendUser, createUser, disableUser, enableUser, rotateToken, type Caller } from './reference/users.ts';
import { registerBrokerTrade, registerBrokerTrades } from './registration/broker-trades.ts';
import { authorizeBroker, authorizeClient, setAutoConfirmPolicy } from './registration/mandates.ts';
import {
  confirmRegistration,
  declineRegistration,
  offerRegistration,
  withdrawRegistration,
} from './registration/offers.ts';
import { waivePriceRange } from './registration/price-range.ts';
import { bidInVolumeAuction, withdrawVolumeBid } from './registration/volume-bids.ts';
import type { Rejection } from './rejection.ts';
import type { State } from './state/state.ts';
import { deleteMemberOrders, deleteOrder, halt, resume } from './supervision/measures.ts';
import { publishNotice } from './supervision/notices.ts';
import { cancelOrder, cancelOrders, endSessions } from './trading/cancel-orders.ts';
import { modifyOrder } from './trading/modify-order.ts';
import { placeOrder } from './trading/place-order.ts';
import { releaseOrder } from './trading/release-order.ts';
import { submitOrders } from './trading/submit-orders.ts';

/** Each checks everything first, then changes the state and returns copies of what it wants to report. */
const handlers = {
  advanceClock,
  setCalendarDay,
  setTradingDay,

  admitMember,
  amendMember,
  createUser,
  amendUser,
  disableUser,
  enableUser,
  rotateToken,

  defineProduct,
  amendProduct,
  listInstrument,
  listCombination,
  setSettlementPrice,
  setIdentifier,

  placeOrder,
  modifyOrder,
  cancelOrder,
  cancelOrders,
  releaseOrder,
  submitOrders,
  endSessions,

  enterQuote,
  enterQuotes,
  modifyQuotes,
  cancelQuotes,
  suspendQuotes,
  reactivateQuotes,

  setOrderLimit,
  setOrderLimitException,
  setMaxLimitExceptions,
  setUserGroup,
  setPositionLimit,
  setCashLimit,
  setProductAccess,
  setKillSwitch,

  halt,
  resume,
  releaseInterruption,
  setReferencePrice,
  deleteOrder,
  deleteMemberOrders,
  publishNotice,

  announceCross,
  setAffiliation,
  assignDesk,
  setThresholds,
  openCase,
  updateCase,

  offerRegistration,
  confirmRegistration,
  declineRegistration,
  withdrawRegistration,
  registerBrokerTrade,
  registerBrokerTrades,
  authorizeBroker,
  authorizeClient,
  setAutoConfirmPolicy,
  waivePriceRange,
  bidInVolumeAuction,
  withdrawVolumeBid,

  giveUpTrade,
  acceptGiveUp,
  declineGiveUp,
  withdrawGiveUp,
  transferTrade,
  separateTrade,
  adjustOpenClose,
  transferPosition,
  closeOutPosition,
  setFinalPrice,

  raiseObjection,
  decideObjection,
  objectToConfirmation,
  cancelTrade,
  adjustTrade,
  requestCorrection,
  answerCorrection,

  scheduleAuction,
  adjustAuction,
  setReservePrice,
  confirmDelivery,
  cancelAuction,
  excludeBidder,
  repeatCall,
  annulAuction,
  setSellLimit,
  setRepresentative,
  placeBid,
  modifyBid,
  cancelBid,
  requestBidWithdrawal,
  decideBidWithdrawal,

  aggressOrder,
  placeBasket,
  setTransportCapacity,
};

type Handlers = typeof handlers;
export type CommandKind = keyof Handlers;
export type InputOf<K extends CommandKind> = Parameters<Handlers[K]>[1];
export type ResultOf<K extends CommandKind> = Exclude<ReturnType<Handlers[K]>, Rejection>;
export type OutcomeOf<K extends CommandKind> = Outcome<ResultOf<K>>;

/** A command has the name and the input of its mutation. */
export interface Command<K extends CommandKind = CommandKind> {
  readonly kind: K;
  readonly input: InputOf<K> & Retriable;
  readonly userId: string;
  /** Something random that the command needs, such as a token's hash. It stays out of the journal. */
  readonly secret?: string | undefined;
  /** The connection that sent it, if its orders are to end with that connection. */
  readonly sessionId?: string | undefined;
}

type Handler<K extends CommandKind> = (state: State, input: InputOf<K>, caller: Caller) => ResultOf<K> | Rejection;

export const HANDLERS: { readonly [K in CommandKind]: Handler<K> } = handlers;
