import type { Fill, Trade } from '../../../exchange/records/trade.ts';
import { present } from '../../../exchange/values/invariant.ts';
import { Money } from '../../../exchange/values/money.ts';
import { formatInstant } from '../../../exchange/values/time.ts';
import type { Step } from '../../../store/journal/walk.ts';
import { findInChunks } from '../../../store/queries/chunks.ts';
import { records } from '../../../store/tables/mappings.ts';
import type { Extract } from '../extract.ts';
import type { Elements } from '../xml.ts';
import { megawatts } from './contracts.ts';
import type { Reference } from './reference.ts';
import { capacityOf, contractCode, measure, notional, priceDetails, SIDE_CODES, trader } from './values.ts';

/**
 * A report for each fill when it is booked, and another when it ends. So a cancellation, a correction and a give-up
 * are all told in one way, and the reports that stand add up to what each member holds.
 */
export async function* tradeReports(extract: Extract, reference: Reference): AsyncGenerator<Elements[]> {
  for await (const page of extract.fills()) {
    const steps = page.filter(({ event }) => reference.reportables.has(event.fill.instrumentId));
    const fills = steps.map(({ event }) => event.fill);
    // Only what never changes in a trade is taken from its row.
    const tradeIds = fills.map(({ tradeId }) => tradeId);
    const rows = findInChunks(tradeIds, (id) => extract.db.trade.findMany({ where: { id } }));
    const trades = new Map((await records('trades', rows)).map((it) => [it.id, it]));
    const users = await extract.usersOf(fills);
    yield steps.map((step) => {
      const { tradeId, orderId } = step.event.fill;
      return tradeReport(step, present(trades.get(tradeId), "a fill's trade"), users.get(orderId), reference);
    });
  }
}

function tradeReport(
  { event: { fill }, entry }: Step<'FillChanged'>,
  trade: Trade,
  userId: string | undefined,
  reference: Reference,
): Elements {
  const [contract] = present(reference.reportables.get(fill.instrumentId), "a fill's contract").legs;
  const energy = new Money(trade.contractVolume).times(fill.quantity);
  const isWhole = isWholeSide(fill, trade);
  const related = [isWhole ? null : trade.id, trade.linkId === trade.id ? null : trade.linkId, trade.replacesId];
  const identifierOf = (tradeId: number): string => `${reference.mic}-${tradeId}`;
  return {
    idOfMarketParticipant: reference.participant(fill.memberId),
    traderID: userId === undefined ? undefined : trader(userId),
    tradingCapacity: capacityOf(fill),
    buySellIndicator: SIDE_CODES[fill.side],
    contractInfo: { contractId: contractCode(fill.instrumentId) },
    organisedMarketPlaceIdentifier: { mic: reference.mic },
    transactionTime: formatInstant(entry.at),
    executionTime: formatInstant(fill.executedAt),
    uniqueTransactionIdentifier: {
      uniqueTransactionIdentifier: isWhole ? identifierOf(trade.id) : `${identifierOf(trade.id)}-${fill.id}`,
    },
    linkedTransactionId: related.filter((id) => id !== null).map(identifierOf),
    linkedOrderId: fill.orderId,
    priceDetails: priceDetails(fill.price),
    notionalAmountDetails: notional(fill.price, energy),
    quantity: measure(megawatts(contract, fill.quantity), 'MW'),
    totalNotionalContractQuantity: measure(energy, 'MWh'),
    actionType: fill.status === 'ACTIVE' ? 'N' : 'C',
  };
}

/** The two sides as concluded share the trade's identifier. Any other fill needs one of its own to be new. */
function isWholeSide(fill: Fill, trade: Trade): boolean {
  return fill.origin === 'TRADE' && fill.quantity === trade.quantity;
}
