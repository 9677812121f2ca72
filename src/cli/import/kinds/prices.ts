import { Option } from 'commander';
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { formatPrice, toPrice } from '../../../exchange/values/price.ts';
import { dayOf, type Day } from '../../../exchange/values/time.ts';
import { literal, SCALED_PRICE } from '../../api-values.ts';
import { groupBy } from '../../lists.ts';
import type { ListedInstrument } from '../catalogue.ts';
import type { Row } from '../table.ts';
import { DATE, NAME, PRICE, required } from '../values/columns.ts';
import { CURRENCY, STATUS_COLUMNS, UNIT_OF_PRICES } from '../values/qualifiers.ts';
import type { Venue } from '../venue.ts';
import { requireSupervision, type Context, type Entry, type Kind } from './kind.ts';
import { checkScale, referenceOf, type Benchmark } from './price-scale.ts';

const COLUMNS = {
  instrument: required(NAME, "the contract's id", 'contract'),
  date: required(DATE, 'the day that the price is for; today at the latest', 'day', 'trading day', 'settlement date'),
  price: required(PRICE, 'the settlement price', 'settlement price', 'settlement'),
  ...STATUS_COLUMNS,
  currency: CURRENCY,
  unit: UNIT_OF_PRICES,
};

type PriceRow = Row<typeof COLUMNS>;

export const PRICES: Kind<typeof COLUMNS> = {
  name: 'prices',
  description: 'set settlement prices, as supervision',
  noun: 'price',
  columns: COLUMNS,
  options: [new Option('--correct', 'replace a price that the venue has for the same contract and day')],
  repetition: 'A price that the venue has is left alone. Another price for the same contract and day needs --correct.',
  unknowable: 'what others set in the meantime',
  batchSize: 50,

  async plan(table, context) {
    const { venue, instruments, findings, terminal } = context;
    await requireSupervision(venue);
    const today = dayOf(await venue.now());
    const rows = table.rows.flatMap((row) => {
      const instrument = findings.accept(row, 'instrument', instruments.find(row.instrument));
      findings.fault(row, 'date', row.date > today && `${row.date} is after the venue's today, ${today}.`);
      if (instrument === undefined) return [];
      if (instrument.legs) findings.fault(row, 'instrument', `${instrument.id} is a combination; price its legs.`);
      return [{ ...row, instrument: instrument.id, listed: instrument }];
    });

    const days: PriceRow[][] = [];
    const byInstrument = groupBy(rows, ({ instrument }) => instrument);
    let [done, total] = [0, 0];
    for (const [instrument, own] of byInstrument) {
      const distinct = oneForEachDay(own, context);
      const standing = await pricesOf(venue, instrument);
      const changed = distinct.filter((row) => isDue(row, standing.get(row.date), context));
      const benchmark = benchmarkOf(own[0].listed, distinct);
      for (const row of changed) checkScale(row, 'price', row.price, benchmark, context);
      days.push(changed);
      total += distinct.length;
      terminal.progress('Checking', (done += own.length), rows.length);
    }
    // Latest first, so that a contract's current price never passes through its history.
    const due = days.flat().sort((one, other) => other.date.localeCompare(one.date));
    return { entries: due.map(entryOf), known: total - due.length };
  },

  book: (venue, inputs) => venue.mutateEach('setSettlementPrice', 'SetSettlementPriceInput', inputs),
};

function oneForEachDay(rows: readonly PriceRow[], { findings }: Context<typeof COLUMNS>): PriceRow[] {
  return [...groupBy(rows, ({ date }) => date).values()].map(([first, ...others]) => {
    for (const row of others.filter(({ price }) => price !== first.price))
      findings.fault(row, 'price', `Row ${first.row} has ${first.price} for the same contract and day.`);
    return first;
  });
}

/** A contract that has no price yet is held to the middle of those that the file has for it. */
function benchmarkOf(instrument: ListedInstrument, rows: readonly PriceRow[]): Benchmark {
  if (instrument.referencePrice !== null) return referenceOf(instrument);
  const sizes = rows.map(({ price }) => Math.abs(toPrice(price))).sort((one, other) => one - other);
  return { price: sizes[(sizes.length - 1) >> 1] ?? null, name: `the file's median price of ${instrument.id}` };
}

async function pricesOf(venue: Venue, instrument: string): Promise<Map<Day, string>> {
  const shape = z.object({ date: z.string(), price: SCALED_PRICE });
  const prices = await venue.all(shape, 'settlementPrices', `instrument: ${literal(instrument)}`, 'date price');
  return new Map(prices.map(({ date, price }) => [date, formatPrice(price)]));
}

/** A correction looks just like a stale file, so only the user can tell which of two prices is right. */
function isDue(row: PriceRow, standing: string | undefined, { flags, findings }: Context<typeof COLUMNS>): boolean {
  if (standing === row.price) return false;
  if (standing === undefined) return true;
  const held = `The venue has ${standing} for ${row.instrument} on ${row.date}`;
  if (flags.correct) findings.note(row, `${held}; ${row.price} replaces it.`);
  else findings.fault(row, 'price', `${held}, not ${row.price}. If this file is the newer, give --correct.`);
  return true;
}

/** The id holds for this run alone. One made from the row would replay, not apply, a price that is restored later. */
function entryOf({ row, instrument, date, price }: PriceRow): Entry {
  return { row, input: { requestId: `import ${randomUUID()}`, instrument, date, price } };
}
