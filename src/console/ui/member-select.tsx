import { useLive } from '../client/use-live.ts';
import { MembersDocument, type MemberRole } from '../generated/operations.ts';
import { Select } from './fields.tsx';

interface MemberSelectProps {
  readonly label: string;
  readonly name: string;
  /** Members with any of them. Left out: all. */
  readonly roles?: readonly MemberRole[];
  readonly required?: boolean;
}

export const TRADING_MEMBERS: readonly MemberRole[] = ['PARTICIPANT', 'MARKET_MAKER', 'TRADING_BROKER'];

export function MemberSelect({ roles, required = true, ...select }: MemberSelectProps) {
  const members = useLive(MembersDocument, {}).data?.members.nodes ?? [];
  const options = members
    .filter((member) => roles?.some((role) => member.roles.includes(role)) ?? true)
    .map(({ id, name }) => [id, `${id} · ${name}`] as const);
  return <Select {...select} className="wide" required={required} options={[['', ''], ...options]} />;
}
