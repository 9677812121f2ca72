import type { OrderChangeKind } from '../../../exchange/records/events.ts';
import type { ExecutionCondition, Order, Validity } from '../../../exchange/records/order.ts';
import { hoursRemaining } from '../../../exchange/reference/tenors.ts';
import { present } from '../../../exchange/values/invariant.ts';
import { Money } from '../../../exchange/values/money.ts';
import { sideIn } from '../../../exchange/values/side.ts';
import { endOf, formatInstant, type Instant } from '../../../exchange/values/time.ts';
import type { Step } from '../../../store/journal/walk.ts';
import type { Extract } from '../extract.ts';
import type { Elements } from '../xml.ts';
import { megawatts, type Contract, type Reportable } from './contracts.ts';
import type { Reference } from './reference.ts';
import { amount, capacityOf, contractCode, measure, notional, priceDetails, SIDE_CODES, trader } from './values.ts';

const LIFE: Readonly<Record<OrderChangeKind, { readonly status: string; readonly action: string }>> = {
  ENTERED: { status: 'ACT', action: 'N' },
  MODIFIED: { status: 'ACT', action: 'M' },
  NEW_PEAK: { status: 'REF', action: 'M' },
  TRIGGERED: { status: 'COV', action: 'M' },
  LIMITED: { status: 'COV', action: 'M' },
  SET_ASIDE: { status: 'SUS', action: 'M' },
  BROUGHT_BACK: { status: 'ACT', action: 'M' },
  EXECUTED: { status: 'PMA', action: 'M' },
  CANCELLED: { status: 'WIT', action: 'C' },
  EXPIRED: { status: 'EXP', action: 'C' },
};

const CONDITIONS: Readonly<Record<ExecutionCondition, string>> = {
  IMMEDIATE_OR_CANCEL: 'FAK',
  FILL_OR_KILL: 'FOK',
  ALL_OR_NONE: 'AON',
  BOOK_OR_CANCEL: 'OTH',
};

const DURATIONS: Readonly<Record<Validity, string>> = {
  GOOD_FOR_DAY: 'DAY',
  GOOD_TILL_CANCELLED: 'GTC',
  GOOD_TILL_DATE: 'GTD',
  OPENING_AUCTION_ONLY: 'OTH',
  CLOSING_AUCTION_ONLY: 'OTH',
  AUCTION_ONLY: 'OTH',
  ACCEPT_SURPLUS: 'OTH',
};

/** A report for each step in the life of an order. */
export async function* orderReports(extract: Extract, reference: Reference): AsyncGenerator<Elements[]> {
  for await (const steps of extract.orders()) {
    yield steps.flatMap((step) => {
      const reportable = reference.reportables.get(step.event.order.instrumentId);
      return reportable ? [orderReport(step, reportable, reference)] : [];
    });
  }
}

function orderReport({ event, entry }: Step<'OrderChanged'>, reportable: Reportable, reference: Reference): Elements {
  const { order, change } = event;
  const { price, stopPrice, validUntil } = order;
  const [contract] = reportable.legs;
  const isCombination = reportable.instrument.legs !== null;
  const unfilled = order.quantity - order.filledQuantity;
  const shown = order.peakLeft ?? unfilled;
  const rate = (quantity: number): Elements => measure(megawatts(contract, quantity), 'MW');
  const energy = isCombination ? undefined : volumeAt(contract, entry.at).times(shown);
  return {
    idOfMarketParticipant: reference.participant(order.memberId),
    traderID: trader(order.userId),
    tradingCapacity: capacityOf(order),
    buySellIndicator: SIDE_CODES[order.side],
    orderId: { uniqueOrderIdentifier: order.id },
    orderType: isCombination ? 'SPR' : order.type === 'MARKET_TO_LIMIT' ? 'MTL' : price === null ? 'MAR' : 'LIM',
    orderCondition: conditionsOf(order),
    orderStatus: statusOf(order, change),
    triggerDetails: stopPrice === null || order.triggeredAt !== null ? undefined : { priceLimit: amount(stopPrice) },
    undisclosedVolume: order.peakQuantity === null ? undefined : rate(unfilled - shown),
    orderDuration: {
      duration: DURATIONS[order.validity],
      expirationDateTime: order.validity === 'GOOD_TILL_DATE' && validUntil ? formatInstant(endOf(validUntil)) : null,
    },
    contractInfo: {
      contractId: contractCode(order.instrumentId),
      legContractId: (isCombination ? reportable.legs : []).map(({ instrument, ratio }) => ({
        contractId: contractCode(instrument.id),
        buySellIndicator: SIDE_CODES[sideIn(ratio, order.side)],
      })),
    },
    organisedMarketPlaceIdentifier: { mic: reference.mic },
    transactionTime: formatInstant(entry.at),
    originalEntryTime: formatInstant(order.enteredAt),
    priceDetails: price === null ? undefined : priceDetails(price),
    notionalAmountDetails: price === null ? undefined : energy && notional(price, energy),
    quantity: rate(shown),
    totalNotionalContractQuantity: energy && measure(energy, 'MWh'),
    actionType: LIFE[change].action,
  };
}

/** An order that is set aside stays suspended through any change, until it is brought back, matched or ended. */
function statusOf({ status, isSetAside }: Order, change: OrderChangeKind): string {
  if (status === 'FILLED') return 'MAC';
  return LIFE[status === 'OPEN' && isSetAside && change !== 'EXECUTED' ? 'SET_ASIDE' : change].status;
}

function conditionsOf({ type, condition, peakQuantity }: Order): (string | null)[] {
  return [
    condition && CONDITIONS[condition],
    type === 'STOP' || type === 'STOP_LIMIT' ? 'PTR' : null,
    type === 'ONE_CANCELS_OTHER' ? 'OCO' : null,
    peakQuantity === null ? null : 'HVO',
  ];
}

/** That of a within-day contract has shrunk since. */
function volumeAt({ instrument, product, delivery }: Contract, at: Instant): Money {
  if (instrument.tenor !== 'WITHIN_DAY') return new Money(present(instrument.contractVolume, "a contract's volume"));
  return new Money(hoursRemaining(product, present(delivery, 'a delivery period').firstDay, at));
}
