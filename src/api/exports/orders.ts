import { openQuantity, type Order } from '../../exchange/records/order.ts';
import { formatOptionalPrice } from '../../exchange/values/price.ts';
import type { Step } from '../../store/journal/walk.ts';
import { EXCHANGE } from '../security/access.ts';
import { csv, CSV, type Columns, type Export } from './export.ts';
import { Extract } from './extract.ts';
import { CAUSE, columnsOf, WHEN } from './steps.ts';

const orderColumns = (algoUsers: ReadonlySet<string>): Columns<Order> => ({
  order: ({ id }) => id,
  clientOrderId: ({ clientOrderId }) => clientOrderId,
  instrument: ({ instrumentId }) => instrumentId,
  member: ({ memberId }) => memberId,
  user: ({ userId }) => userId,
  algo: ({ userId }) => algoUsers.has(userId),
  responsibleTrader: ({ responsibleTraderId }) => responsibleTraderId,
  enteredBy: ({ enteredById }) => enteredById,
  client: ({ client }) => client,
  account: ({ account }) => account,
  openClose: ({ openClose }) => openClose,
  side: ({ side }) => side,
  type: ({ type }) => type,
  quote: ({ isQuote }) => isQuote,
  price: ({ price }) => formatOptionalPrice(price),
  stopPrice: ({ stopPrice }) => formatOptionalPrice(stopPrice),
  hiddenPrice: ({ hiddenPrice }) => formatOptionalPrice(hiddenPrice),
  quantity: ({ quantity }) => quantity,
  filledQuantity: ({ filledQuantity }) => filledQuantity,
  openQuantity,
  peakQuantity: ({ peakQuantity }) => peakQuantity,
  peakLeft: ({ peakLeft }) => peakLeft,
  validity: ({ validity }) => validity,
  validUntil: ({ validUntil }) => validUntil,
  condition: ({ condition }) => condition,
  selfMatchPrevention: ({ selfMatchPrevention }) => selfMatchPrevention,
  rank: ({ rank }) => rank,
  status: ({ status }) => status,
  cancelReason: ({ cancelReason }) => cancelReason,
});

/** A row for each step in the life of each order, which shows the order as that step left it. */
export const orderRecords: Export = {
  roles: EXCHANGE,
  contentType: CSV,
  async *write(filter, { db }) {
    const extract = await Extract.open(db, filter);
    const ofOrder = orderColumns(await extract.algoUsers());
    const columns: Columns<Step<'OrderChanged'>> = {
      ...WHEN,
      change: ({ event }) => event.change,
      ...columnsOf(({ event }: Step<'OrderChanged'>) => event.order, ofOrder),
      ...CAUSE,
    };
    yield* csv(columns, extract.orders());
  },
};
