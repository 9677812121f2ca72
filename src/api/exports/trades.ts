import type { Fill, Trade } from '../../exchange/records/trade.ts';
import { formatPrice } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import { formatInstant } from '../../exchange/values/time.ts';
import type { Step } from '../../store/journal/walk.ts';
import { findInChunks } from '../../store/queries/chunks.ts';
import { records } from '../../store/tables/mappings.ts';
import { EXCHANGE } from '../security/access.ts';
import { csv, CSV, type Columns, type Export } from './export.ts';
import { Extract } from './extract.ts';
import { CAUSE, columnsOf, WHEN } from './steps.ts';

/** One side of a trade as it was concluded. The central counterparty's is empty. */
interface Party {
  readonly memberId: string | null;
  readonly fill: Fill | undefined;
  readonly userId: string | undefined;
  readonly isAlgo: boolean | undefined;
  /** § 43(4): the other members that hold a part of it, or have done. */
  readonly takerIds: readonly string[];
}

type Row = Step<'TradeChanged'> & Readonly<Record<Side, Party>>;

const OF_TRADE: Columns<Trade> = {
  change: ({ status }) => (status === 'ACTIVE' ? 'CONCLUDED' : status),
  trade: ({ id }) => id,
  instrument: ({ instrumentId }) => instrumentId,
  kind: ({ kind }) => kind,
  executedAt: ({ executedAt }) => formatInstant(executedAt),
  price: ({ price }) => formatPrice(price),
  quantity: ({ quantity }) => quantity,
  contractVolume: ({ contractVolume }) => contractVolume,
  link: ({ linkId }) => linkId,
  registration: ({ registrationId }) => registrationId,
  replaces: ({ replacesId }) => replacesId,
  replacedBy: ({ replacedById }) => replacedById,
};

const OF_PARTY: Columns<Party> = {
  '': ({ memberId }) => memberId,
  Order: ({ fill }) => fill?.orderId,
  User: ({ userId }) => userId,
  Algo: ({ isAlgo }) => isAlgo,
  EnteredByOther: ({ fill }) => fill?.isEnteredByOther,
  Client: ({ fill }) => fill?.client,
  Account: ({ fill }) => fill?.account,
  GaveUpTo: ({ takerIds }) => takerIds.join(' '),
};

const COLUMNS: Columns<Row> = {
  ...WHEN,
  ...columnsOf(({ event }: Row) => event.trade, OF_TRADE),
  ...columnsOf(({ BUY }: Row) => BUY, OF_PARTY, 'buyer'),
  ...columnsOf(({ SELL }: Row) => SELL, OF_PARTY, 'seller'),
  ...CAUSE,
};

/** A row for each trade when it is concluded, and another if it is cancelled. */
export const tradeRecords: Export = {
  roles: EXCHANGE,
  contentType: CSV,
  async *write(filter, { db }) {
    yield* csv(COLUMNS, readRows(await Extract.open(db, filter)));
  },
};

async function* readRows(extract: Extract): AsyncGenerator<Row[]> {
  const { member } = extract.filter;
  const isWanted = ({ memberId, takerIds }: Party): boolean =>
    member === undefined || memberId === member || takerIds.includes(member);
  const algoUsers = await extract.algoUsers();
  for await (const steps of extract.trades()) {
    const fills = await readFills(extract, steps);
    const users = await extract.usersOf([...fills.values()].flat());
    const partyTo = (trade: Trade, side: Side): Party => {
      const memberId = side === 'BUY' ? trade.buyerId : trade.sellerId;
      const onSide = (fills.get(trade.id) ?? []).filter((fill) => fill.side === side);
      const fill = onSide.find((each) => each.memberId === memberId);
      const userId = users.get(fill?.orderId ?? null);
      const takerIds = [...new Set(onSide.map((each) => each.memberId))].filter((id) => id !== memberId);
      return { memberId, fill, userId, isAlgo: userId === undefined ? undefined : algoUsers.has(userId), takerIds };
    };
    yield steps
      .map((step) => ({ ...step, BUY: partyTo(step.event.trade, 'BUY'), SELL: partyTo(step.event.trade, 'SELL') }))
      .filter(({ BUY, SELL }) => isWanted(BUY) || isWanted(SELL));
  }
}

/** By trade, the earliest first. A fill's id is the position at which it was booked. */
async function readFills({ db, head }: Extract, steps: readonly Step<'TradeChanged'>[]): Promise<Map<number, Fill[]>> {
  const byTrade = new Map<number, Fill[]>(steps.map(({ event }) => [event.trade.id, []]));
  const rows = findInChunks(byTrade.keys(), (tradeId) =>
    db.fill.findMany({ where: { tradeId, id: { lte: head } }, orderBy: { id: 'asc' } }),
  );
  for (const fill of await records('fills', rows)) byTrade.get(fill.tradeId)?.push(fill);
  return byTrade;
}
