import type { ReactNode } from 'react';
import type { Side } from '../generated/operations.ts';
import { amount } from '../ui/format.ts';
import { Note } from '../ui/panel.tsx';

export interface Rung {
  readonly id: string;
  /** As it is shown. */
  readonly price: string;
  readonly quantity: number;
  readonly remark?: ReactNode;
  readonly isMarked?: boolean;
  readonly action?: { readonly label: string; readonly onClick: () => void } | undefined;
}

/** The two sides of a book, each with its best price on top. */
export function Ladder({ bids, asks }: { readonly bids: readonly Rung[]; readonly asks: readonly Rung[] }) {
  const largest = Math.max(...[...bids, ...asks].map(({ quantity }) => quantity));
  if (bids.length + asks.length === 0) return <Note>The book is empty.</Note>;
  return (
    <div className="ladder">
      <LadderSide side="BUY" rungs={bids} largest={largest} />
      <LadderSide side="SELL" rungs={asks} largest={largest} />
    </div>
  );
}

function LadderSide({
  side,
  rungs,
  largest,
}: {
  readonly side: Side;
  readonly rungs: readonly Rung[];
  readonly largest: number;
}) {
  const name = side === 'BUY' ? 'Bid' : 'Ask';
  return (
    <ol className={side.toLowerCase()} aria-label={`${name}s`}>
      <li className="heading" aria-hidden>
        <span>{name}</span>
        <span>Quantity</span>
      </li>
      {rungs.map(({ id, price, quantity, remark, isMarked, action }) => (
        // An entry at a new price is another thing to click on.
        <li key={`${id} ${price}`} className={isMarked ? 'marked' : undefined}>
          <i style={{ width: `${(100 * quantity) / largest}%` }} />
          {action ? (
            <button
              type="button"
              className="price"
              aria-label={action.label}
              title={action.label}
              onClick={action.onClick}
            >
              {price}
            </button>
          ) : (
            <span className="price">{price}</span>
          )}
          <span>{amount(quantity)}</span>
          <small>{remark}</small>
        </li>
      ))}
    </ol>
  );
}
