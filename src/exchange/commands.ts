import { announceProductChange, withdrawProductChange } from './administration/announced-changes.ts';
import {
  annulAuction,
  cancelAuction,
  carryOverAuction,
  excludeBidder,
  setBidderLimit,
} from './administration/auction-measures.ts';
import { setCalendarDay, setTradingDay } from './administration/calendar.ts';
import { openCase, updateCase } from './administration/cases.ts';
import { advanceClock } from './administration/clock.ts';
import { listCombination } from './administration/combinations.ts';
import { delistInstrument } from './administration/delisting.ts';
import { setIdentifier } from './administration/identifiers.ts';
import { listInstrument } from './administration/instruments.ts';
import { releaseInterruption, setReferencePrice } from './administration/interruptions.ts';
import { setCashLimit, setPositionLimit } from './administration/limits.ts';
import { deleteMemberOrder, deleteMemberOrders, halt, publishNotice, resume } from './administration/measures.ts';
import { admitMember, amendMember } from './administration/members.ts';
import {
  setMaxLimitExceptions,
  setOrderLimit,
  setOrderLimitException,
  setUserGroup,
} from './administration/order-limits.ts';
import { amendProduct, defineProduct, waivePriceRange } from './administration/products.ts';
import { setKillSwitch, setProductAccess } from './administration/restrictions.ts';
import { setSettlementPrice } from './administration/settlement-prices.ts';
import { assignDesk, setAffiliation, setThresholds } from './administration/surveillance-settings.ts';
import { setTransportCapacity } from './administration/transport-capacity.ts';
import {
  amendUser,
  createUser,
  disableUser,
  enableUser,
  rotateToken,
  setRepresentative,
} from './administration/users.ts';
import type { Outcome, Retriable } from './markets/batch.ts';
import { aggressOrder, placeBasket } from './markets/gas/aggress-order.ts';
import { cancelOrder, cancelOrders, endSessions } from './markets/orders/cancel-orders.ts';
import { announceCross } from './markets/orders/cross-requests.ts';
import { modifyOrder } from './markets/orders/modify-order.ts';
import { placeOrder } from './markets/orders/place-order.ts';
import { releaseOrder } from './markets/orders/release-order.ts';
import { submitOrders } from './markets/orders/submit-orders.ts';
import { enterQuote, enterQuotes } from './markets/quotes/enter-quotes.ts';
import { cancelQuotes, modifyQuotes, reactivateQuotes, suspendQuotes } from './markets/quotes/manage-quotes.ts';
import { registerBrokerTrade, registerBrokerTrades } from './markets/registration/broker-trades.ts';
import { authorizeBroker, authorizeClient, setAutoConfirmPolicy } from './markets/registration/mandates.ts';
import {
  confirmRegistration,
  declineRegistration,
  offerRegistration,
  withdrawRegistration,
} from './markets/registration/offers.ts';
import { bidInVolumeAuction, withdrawVolumeBid } from './markets/registration/volume-bids.ts';
import {
  cancelBid,
  decideBidWithdrawal,
  modifyBid,
  placeBid,
  requestBidWithdrawal,
} from './markets/sealed-auctions/bidding.ts';
import { repeatCall, setSellLimit } from './markets/sealed-auctions/call-phase.ts';
import {
  adjustAuction,
  chooseReplacement,
  confirmDelivery,
  scheduleAuction,
  setReservePrice,
} from './markets/sealed-auctions/scheduling.ts';
import { cancelTrade } from './post-trade/cancellation.ts';
import { objectToConfirmation } from './post-trade/confirmations.ts';
import { adjustTrade, answerCorrection, requestCorrection } from './post-trade/corrections.ts';
import { setFinalPrice } from './post-trade/expiry.ts';
import { acceptGiveUp, declineGiveUp, giveUpTrade, withdrawGiveUp } from './post-trade/give-ups.ts';
import { decideObjection, raiseObjection } from './post-trade/objections.ts';
import { closeOutPosition, transferPosition } from './post-trade/position-administration.ts';
import { adjustOpenClose, separateTrade, transferTrade } from './post-trade/trade-administration.ts';
import {
  BACK_OFFICE,
  EXCHANGE,
  LIMIT_HOLDERS,
  REGISTRARS,
  RISK_MANAGERS,
  SUPERVISION,
  TRADERS,
  type Roles,
} from './records/roles.ts';
import type { Caller } from './records/user.ts';
import type { State } from './state/state.ts';
import type { Rejection } from './values/rejection.ts';

type Entries<Handlers> = { [K in keyof Handlers]: { readonly roles: Roles; readonly handle: Handlers[K] } };

function givenBy<Handlers extends Record<string, unknown>>(roles: Roles, handlers: Handlers): Entries<Handlers> {
  const entries = Object.entries(handlers).map(([kind, handle]) => [kind, { roles, handle }]);
  return Object.fromEntries(entries) as Entries<Handlers>;
}

/** Each handler checks everything first, then changes the state and returns copies of what it wants to report. */
const userCommands = {
  ...givenBy(TRADERS, {
    placeOrder,
    modifyOrder,
    cancelOrder,
    cancelOrders,
    releaseOrder,
    submitOrders,
    enterQuote,
    enterQuotes,
    modifyQuotes,
    cancelQuotes,
    suspendQuotes,
    reactivateQuotes,
    announceCross,
    setSellLimit,
    placeBid,
    modifyBid,
    cancelBid,
    requestBidWithdrawal,
    aggressOrder,
    placeBasket,
  }),
  ...givenBy(REGISTRARS, {
    offerRegistration,
    confirmRegistration,
    declineRegistration,
    withdrawRegistration,
    registerBrokerTrade,
    registerBrokerTrades,
    bidInVolumeAuction,
    withdrawVolumeBid,
  }),
  ...givenBy(BACK_OFFICE, {
    authorizeBroker,
    authorizeClient,
    giveUpTrade,
    acceptGiveUp,
    declineGiveUp,
    withdrawGiveUp,
    transferTrade,
    separateTrade,
    adjustOpenClose,
    transferPosition,
    closeOutPosition,
    raiseObjection,
    objectToConfirmation,
    requestCorrection,
    answerCorrection,
  }),
  ...givenBy(RISK_MANAGERS, { setOrderLimitException, setUserGroup, setProductAccess, setKillSwitch }),
  ...givenBy(LIMIT_HOLDERS, { setOrderLimit, setPositionLimit, setCashLimit }),
  ...givenBy(EXCHANGE, { setThresholds, openCase, updateCase }),
  ...givenBy(SUPERVISION, {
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
    announceProductChange,
    withdrawProductChange,
    listInstrument,
    listCombination,
    setSettlementPrice,
    setIdentifier,
    setMaxLimitExceptions,
    halt,
    resume,
    releaseInterruption,
    setReferencePrice,
    deleteOrder: deleteMemberOrder,
    deleteMemberOrders,
    publishNotice,
    setAffiliation,
    assignDesk,
    setAutoConfirmPolicy,
    waivePriceRange,
    setFinalPrice,
    delistInstrument,
    decideObjection,
    cancelTrade,
    adjustTrade,
    scheduleAuction,
    adjustAuction,
    setReservePrice,
    confirmDelivery,
    cancelAuction,
    excludeBidder,
    setBidderLimit,
    chooseReplacement,
    carryOverAuction,
    repeatCall,
    annulAuction,
    setRepresentative,
    decideBidWithdrawal,
    setTransportCapacity,
  }),
};

/** Only a node ends sessions. */
const table = { ...userCommands, ...givenBy([], { endSessions }) };

type Handlers = { [K in keyof typeof table]: (typeof table)[K]['handle'] };
export type CommandKind = keyof Handlers;
export type UserCommand = keyof typeof userCommands;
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

export const COMMANDS: Readonly<Entries<{ [K in CommandKind]: Handler<K> }>> = table;

/** The handlers rely on these, so every way into the exchange checks them first. */
export const COMMAND_ROLES = Object.fromEntries(
  Object.entries(userCommands).map(([kind, { roles }]) => [kind, roles]),
) as Readonly<Record<UserCommand, Roles>>;
