import { referencePriceOf, secondReferencePriceOf, type SettlementPrice } from '../../exchange/records/instrument.ts';
import { calendarOf } from '../../exchange/reference/business-days.ts';
import { combinationRulesOf, modelRulesOf } from '../../exchange/releases/releases.ts';
import { present } from '../../exchange/values/invariant.ts';
import { formatOptionalPrice, formatPrice } from '../../exchange/values/price.ts';
import { dayOf } from '../../exchange/values/time.ts';
import { orderMenuOf } from '../../exchange/views/order-menu.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { PhaseChange } from '../models.ts';
import { BY_NAME, byId, oneOf, page, type Sorting } from '../pages.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import { command, cursorOf, instrumentOf, passes, priceOf, productOf } from './common.ts';

const BY_DATE: Sorting<SettlementPrice, Date> = {
  format: /^[12]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/,
  keyOf: ({ date }) => date,
  parse: (date) => new Date(date),
};

export const products: Resolvers = {
  Query: {
    product: async (_, { id }, { loaders }) => (await loaders.products.find(id)) ?? null,
    products: (_, args, { db }) => {
      const where = {
        commodity: args.commodity ?? undefined,
        kind: args.kind ?? undefined,
        group: args.group ?? undefined,
      };
      return page('products', BY_NAME, args, (slice) => db.product.findMany(byId(slice, where)));
    },
    instrument: async (_, { id }, { loaders }) => (await loaders.instruments.find(id)) ?? null,
    instruments: (_, args, { db }) => {
      const where = { productId: args.product ?? undefined, phase: oneOf(args.phase) };
      return page('instruments', BY_NAME, args, (slice) => db.instrument.findMany(byId(slice, where)));
    },
    settlementPrices: (_, args, { db }) =>
      page('settlementPrices', BY_DATE, args, ({ beyond, direction, take }) => {
        const where = { instrumentId: args.instrument, date: beyond };
        return db.settlementPrice.findMany({ where, orderBy: { date: direction }, take });
      }),
  },
  Mutation: {
    defineProduct: command('defineProduct'),
    amendProduct: command('amendProduct'),
    announceProductChange: command('announceProductChange'),
    withdrawProductChange: command('withdrawProductChange'),
    listInstrument: command('listInstrument'),
    listCombination: command('listCombination'),
    setSettlementPrice: command('setSettlementPrice'),
  },
  Subscription: {
    phaseChanges: subscription(
      ({ instrument, after }, context) =>
        new EventStream<'PhaseChanged', PhaseChange>(context, startOfStream(context, after), {
          kinds: ['PhaseChanged'],
          subject: instrument ?? undefined,
          select: (event) => (passes(instrument, event.instrumentId) ? event : undefined),
        }),
    ),
  },
  Product: {
    calendar: calendarOf,
    tickSize: ({ tickSize }) => formatPrice(tickSize),
    marketOrderRange: ({ marketOrderRange }) => formatOptionalPrice(marketOrderRange),
    priceBand: ({ priceBand }) => formatOptionalPrice(priceBand),
    registrationPriceRange: ({ registrationPriceRange }) => formatOptionalPrice(registrationPriceRange),
    announcedDays: async ({ id }, _, { loaders, sequencer, budget }, info) => {
      const [days, { now }] = await Promise.all([loaders.tradingDaysOfProduct.all(id), sequencer.clock()]);
      return budget.spend(
        days.filter(({ date }) => date >= dayOf(now)),
        info,
      );
    },
  },
  AnnouncedChange: {
    tickSize: ({ terms }) => formatOptionalPrice(terms.tickSize ?? null),
    lotSize: ({ terms }) => terms.lotSize ?? null,
    negativePrices: ({ terms }) => terms.negativePrices ?? null,
    minimumQuantity: ({ terms }) => terms.minimumQuantity ?? null,
    cascadesInto: ({ terms }) => terms.cascadesInto ?? null,
    listings: ({ terms }) => terms.listings ?? null,
  },
  Instrument: {
    product: productOf,
    delivery: ({ firstDeliveryDay: firstDay, lastDeliveryDay: lastDay }) =>
      firstDay === null || lastDay === null ? null : { firstDay, lastDay },
    option: ({ optionType: type, strike, underlyingId }) =>
      type === null || strike === null || underlyingId === null ? null : { type, strike, underlyingId },
    cascadedInto: ({ cascadedInto }, _, { loaders, budget }, info) =>
      budget.spend(cascadedInto, info).map((id) => loaders.instruments.get(id)),
    orderMenu: async ({ productId, legs }, _, { loaders }) => {
      const product = await loaders.products.get(productId);
      const ofLeg = async ({ instrumentId }: { readonly instrumentId: string }) =>
        loaders.products.get((await loaders.instruments.get(instrumentId)).productId);
      const rules = present(legs ? combinationRulesOf(product) : modelRulesOf(product), "a market's rules");
      return orderMenuOf(rules, legs ? await Promise.all(legs.map(ofLeg)) : [product]);
    },
    finalPrice: ({ finalPrice }) => formatOptionalPrice(finalPrice),
    lastPrice: ({ lastPrice }) => formatOptionalPrice(lastPrice),
    referencePrice: (instrument) => formatOptionalPrice(instrument.legs ? null : referencePriceOf(instrument)),
    secondReferencePrice: (instrument) => formatOptionalPrice(secondReferencePriceOf(instrument)),
    lastContractPrice: ({ lastContractPrice }) => formatOptionalPrice(lastContractPrice),
    settlementPrice: ({ settlementPrice }) => formatOptionalPrice(settlementPrice),
  },
  Call: { price: ({ price }) => formatOptionalPrice(price) },
  Leg: { instrument: instrumentOf },
  OptionSeries: {
    strike: ({ strike }) => formatPrice(strike),
    underlying: ({ underlyingId }, _, { loaders }) => loaders.instruments.get(underlyingId),
  },
  SettlementPrice: { price: priceOf },
  PhaseChange: { cursor: cursorOf, instrument: instrumentOf },
};
