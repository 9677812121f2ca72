import type { MemberRole, UserRole } from '../generated/operations.ts';
import { useSession } from './session.ts';

/** What to offer a user. It spares clicks that must fail; the API alone decides what is allowed. */
export function useRights() {
  const { role, member } = useSession().user;
  const is = (...roles: UserRole[]): boolean => roles.includes(role);
  const isAdmittedAs = (...roles: MemberRole[]): boolean => member?.roles.some((each) => roles.includes(each)) ?? false;
  return {
    memberId: member?.id,
    trades: is('TRADER', 'ALGO'),
    registers: is('TRADER', 'ALGO', 'STP'),
    administers: is('TRADER', 'ALGO', 'STP', 'RISK_MANAGER'),
    supervises: is('SUPERVISION'),
    isBroker: isAdmittedAs('TRADING_BROKER', 'NON_TRADING_BROKER'),
    isTradingBroker: isAdmittedAs('TRADING_BROKER'),
  };
}
