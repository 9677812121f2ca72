import { useState } from 'react';
import { OpenClose, PositionAccount, type ProductKind } from '../generated/operations.ts';
import { Input, Select, type Entries } from './fields.tsx';

const ACCOUNTS = [
  ['P1', 'P1 own'],
  ['P2', 'P2 own'],
  ['A1', 'A1 agent'],
  ['M1', 'M1 quoting'],
  ['M2', 'M2 quoting'],
] as const;

interface BookingProps {
  /** Unknown until an instrument is chosen. */
  readonly kind: ProductKind | undefined;
  /** Tells two bookings in one form apart. */
  readonly party?: string;
}

/** § 20(3), § 43(2): the account, opening or closing where that is kept gross, and the client on the agent account. */
export function BookingFields({ kind, party = '' }: BookingProps) {
  const [account, setAccount] = useState('P1');
  const label = (text: string): string => (party ? `${party}'s ${text.toLowerCase()}` : text);
  return (
    <>
      <Select
        label={label('Account')}
        name={`${party}account`}
        options={ACCOUNTS}
        onChange={({ target }) => setAccount(target.value)}
      />
      {kind !== 'SPOT' && !account.startsWith('M') && (
        <Select label={label('Position')} name={`${party}openClose`} options={['OPEN', 'CLOSE']} />
      )}
      {account === 'A1' && <Input label={label('Client')} name={`${party}client`} required={false} />}
    </>
  );
}

export function bookingOf(entries: Entries, party = '') {
  return {
    account: entries.choice(`${party}account`, PositionAccount),
    openClose: entries.optionalChoice(`${party}openClose`, OpenClose),
    client: entries.optional(`${party}client`),
  };
}
