import { Decimal } from 'decimal.js';
import { use, useEffect } from 'react';
import { useRights } from '../client/rights.ts';
import { useSession } from '../client/session.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { QuantityInput } from '../ui/fields.tsx';
import { AskContext } from '../ui/form.tsx';
import { amount, describeEntry, price, words } from '../ui/format.ts';
import { Note, Problem } from '../ui/panel.tsx';
import { Ladder, type Rung } from './ladder.tsx';
import type { Draft } from './ticket.tsx';
import * as api from '../generated/operations.ts';

/** Implied prices follow other books and are not streamed, so a book is also read each second. */
const LIVENESS = { on: ['depth'], everySeconds: 1 } as const;

function useDepthStream(instrument: string): void {
  const session = useSession();
  useEffect(() => {
    // Each subscription begins with a snapshot, so this one needs no cursor.
    const payload = { query: api.DepthStreamDocument.toString(), variables: { instrument } };
    const ignore = (): void => undefined;
    return session.connection.client.subscribe(payload, {
      next: () => session.refresh('depth'),
      error: ignore,
      complete: ignore,
    });
  }, [session, instrument]);
}

interface DepthProps {
  readonly instrument: api.NamedFragment;
  /** Is given the order that would trade with a price that was clicked. */
  readonly onPick: ((draft: Draft) => void) | undefined;
}

export function Depth({ instrument, onPick }: DepthProps) {
  const { data, error } = useLive(api.DepthDocument, { instrument: instrument.id }, LIVENESS);
  const book = data?.orderBook;
  useDepthStream(instrument.id);
  if (error) return <Problem error={error} />;
  if (!book) return null;

  function rungsOf({ levels, implied, marketQuantity }: api.LevelsFragment, taker: api.Side): Rung[] {
    const all = [
      ...levels.map((level) => ({ ...level, remark: '' })),
      ...(implied ? [{ ...implied, remark: 'implied' }] : []),
    ];
    const limits = all
      .sort((a, b) => (taker === 'BUY' ? 1 : -1) * new Decimal(a.price).cmp(b.price))
      .map((level) => ({
        ...level,
        id: level.price + level.remark,
        price: price(level.price, instrument),
        action: onPick && {
          label: `${words(taker)} at ${level.price}`,
          onClick: () => onPick({ side: taker, type: 'LIMIT', price: level.price }),
        },
      }));
    return marketQuantity > 0 ? [{ id: 'market', price: 'Market', quantity: marketQuantity }, ...limits] : limits;
  }

  const { bids, asks, indicative } = book;
  return (
    <>
      {indicative && (
        <Note>
          The auction would trade {amount(indicative.quantity)} at {price(indicative.price, instrument)}.
        </Note>
      )}
      <Ladder bids={rungsOf(bids, 'SELL')} asks={rungsOf(asks, 'BUY')} />
    </>
  );
}

/** § 34(1): nothing is matched, so each order is shown by itself, and any of them can be aggressed at a click. */
export function GasEntries({ instrument }: { readonly instrument: api.NamedFragment }) {
  const { data, error } = useLive(api.EntriesDocument, { instrument: instrument.id }, LIVENESS);
  const book = data?.orderBook;
  const { trades } = useRights();
  const send = useCommand();
  const ask = use(AskContext);
  useDepthStream(instrument.id);
  if (error) return <Problem error={error} />;
  if (!book) return null;

  function aggress(entry: api.EntryFragment, side: api.Side): void {
    ask({
      title: `${words(side)} ${instrument.id} at ${price(entry.price, instrument)}`,
      verb: words(side),
      tone: side === 'BUY' ? 'buy' : 'sell',
      onSubmit: (entries) =>
        send(
          api.AggressOrderDocument,
          { entry: entry.id, price: entry.price, quantity: entries.count('quantity'), ...bookingOf(entries) },
          describeEntry,
        ),
      children: (
        <>
          <QuantityInput defaultValue={entry.quantity} readOnly={entry.allOrNone} />
          <BookingFields kind={instrument.product.kind} />
        </>
      ),
    });
  }

  const rungsOf = (entries: readonly api.EntryFragment[], taker: api.Side): Rung[] =>
    entries.map((entry) => ({
      ...entry,
      price: price(entry.price, instrument),
      remark: [entry.implied && 'implied', entry.allOrNone && 'all or none'].filter(Boolean).join(', '),
      action: trades
        ? { label: `${words(taker)} ${entry.quantity} at ${entry.price}`, onClick: () => aggress(entry, taker) }
        : undefined,
    }));
  return <Ladder bids={rungsOf(book.bids.entries, 'SELL')} asks={rungsOf(book.asks.entries, 'BUY')} />;
}
