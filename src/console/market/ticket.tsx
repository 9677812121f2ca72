import { useState, type Ref } from 'react';
import { useCommand } from '../client/use-command.ts';
import * as api from '../generated/operations.ts';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { countOf, Input, PriceInput, QuantityInput, Select, type Entries } from '../ui/fields.tsx';
import { Form } from '../ui/form.tsx';
import { describeEntry, words } from '../ui/format.ts';
import { Note } from '../ui/panel.tsx';

/** What a click in the depth fills in. */
export interface Draft {
  readonly side: api.Side;
  readonly type: string;
  readonly price: string;
}

interface TicketProps {
  readonly instrument: api.NamedFragment;
  readonly menu: api.MenuFragment;
  readonly draft: Draft;
  readonly onDraft: (draft: Draft) => void;
  readonly quantityField: Ref<HTMLInputElement>;
}

const LASTING: readonly string[] = ['GOOD_FOR_DAY', 'GOOD_TILL_CANCELLED', 'GOOD_TILL_DATE'];

/** It offers what the instrument's `orderMenu` has, and so knows no release or market model. */
export function Ticket({ instrument, menu, draft, onDraft, quantityField }: TicketProps) {
  const send = useCommand();
  const [chosen, choose] = useState({ condition: '', validity: 'GOOD_FOR_DAY' });
  const order = menu.orders.find(({ type }) => type === draft.type) ?? menu.orders[0];
  if (order === undefined) return <Note>{instrument.id} has no order book. It is auctioned or registered.</Note>;

  const { side } = draft;
  const condition = order.conditions.find((each) => each === chosen.condition) ?? order.conditions[0] ?? null;
  // 0028a § 25(4): an order for an auction has no condition, stop or peak.
  const validities = menu.validities.filter((each) => LASTING.includes(each) || (!condition && !order.hasStopPrice));
  const validity = validities.find((each) => each === chosen.validity) ?? validities[0];
  const hasPeak = menu.takesIcebergs && order.type === 'LIMIT' && !condition && LASTING.includes(validity ?? '');
  const choice = (name: keyof typeof chosen) => ({
    name,
    className: 'wide',
    onChange: ({ target }: { target: { value: string } }) => choose({ ...chosen, [name]: target.value }),
  });

  const place = (entries: Entries) =>
    send(
      api.PlaceOrderDocument,
      {
        instrument: instrument.id,
        side,
        type: order.type,
        condition,
        validity,
        quantity: entries.count('quantity'),
        price: entries.optional('price'),
        stopPrice: entries.optional('stopPrice'),
        peakQuantity: countOf(entries.optional('peak')),
        hiddenPrice: entries.optional('hiddenPrice'),
        validUntil: entries.optional('validUntil'),
        againstLegs: menu.takesAgainstLegs ? entries.text('against') === 'LEGS' : undefined,
        ...bookingOf(entries),
      },
      describeEntry,
    );

  return (
    <Form verb={`${words(side)} ${instrument.id}`} tone={side === 'BUY' ? 'buy' : 'sell'} onSubmit={place}>
      <div className="wide sides" role="radiogroup" aria-label="Side">
        {(['BUY', 'SELL'] as const).map((each) => (
          <label key={each} className={each.toLowerCase()}>
            <input
              type="radio"
              name="side"
              checked={each === side}
              onChange={() => onDraft({ ...draft, side: each })}
            />
            {words(each)}
          </label>
        ))}
      </div>
      <QuantityInput accessKey="q" ref={quantityField} />
      {order.hasPrice && (
        <PriceInput
          label="Limit"
          name="price"
          value={draft.price}
          onChange={({ target }) => onDraft({ ...draft, price: target.value })}
        />
      )}
      {order.hasStopPrice && <PriceInput label="Stop" name="stopPrice" />}
      <Select
        label="Type"
        name="type"
        className="wide"
        onChange={({ target }) => onDraft({ ...draft, type: target.value })}
        value={order.type}
        options={menu.orders.map(({ type }) => type)}
      />
      <Select
        label="Condition"
        {...choice('condition')}
        value={condition ?? ''}
        options={order.conditions.map((each) => each ?? ['', 'None'])}
      />
      <Select label="Validity" {...choice('validity')} value={validity} options={validities} />
      {validity === 'GOOD_TILL_DATE' && <Input label="Until" name="validUntil" type="date" className="wide" />}
      {hasPeak && <QuantityInput label="Iceberg peak" name="peak" required={false} />}
      {hasPeak && menu.takesHiddenPrice && <PriceInput label="Later peaks at" name="hiddenPrice" required={false} />}
      {menu.takesAgainstLegs && <Select label="Against" name="against" options={['QUOTES', 'LEGS']} />}
      <BookingFields kind={instrument.product.kind} />
    </Form>
  );
}
