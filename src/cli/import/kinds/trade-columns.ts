import type { Row } from '../table.ts';
import { NAME, oneOf, optional, PRICE, QUANTITY, required, YES_OR_NO } from '../values/columns.ts';
import { ANY_DATE, CURRENCY, STATUS_COLUMNS, TRADE_DATE, UNIT_OF_TRADES } from '../values/qualifiers.ts';

const ACCOUNT = oneOf('P1', 'P2', 'A1', 'M1', 'M2');
const OPEN_CLOSE = oneOf('OPEN', 'CLOSE');

export const TRADE_COLUMNS = {
  reference: required(NAME, "the broker's own name for the trade, unique for ever", 'broker reference', 'ref'),
  route: optional(oneOf('DIRECT', 'GIVE_UP'), 'DIRECT (the default) or GIVE_UP'),
  instrument: required(NAME, "the contract's id", 'contract'),
  quantity: required(QUANTITY, 'the number of contracts', 'qty', 'lots'),
  price: required(PRICE, 'the price'),
  buyer: required(NAME, "the buying member's id"),
  buyerAccount: required(ACCOUNT, 'P1, P2, A1, M1 or M2'),
  buyerOpenClose: optional(OPEN_CLOSE, 'OPEN or CLOSE; a derivative on P1, P2 or A1 needs it'),
  buyerClient: optional(NAME, "the member's own client, on A1"),
  seller: required(NAME, "the selling member's id"),
  sellerAccount: required(ACCOUNT, 'as for the buyer'),
  sellerOpenClose: optional(OPEN_CLOSE, 'as for the buyer'),
  sellerClient: optional(NAME, 'as for the buyer'),
  hedge: optional(YES_OR_NO, 'yes or no (the default)'),
  tradeDate: TRADE_DATE,
  date: ANY_DATE,
  ...STATUS_COLUMNS,
  currency: CURRENCY,
  unit: UNIT_OF_TRADES,
};

export type TradeRow = Row<typeof TRADE_COLUMNS>;

export const PARTIES = ['buyer', 'seller'] as const;
export type Party = (typeof PARTIES)[number];
