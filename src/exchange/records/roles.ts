import type { UserRole } from './user.ts';

export type Roles = readonly UserRole[];

export const SUPERVISION: Roles = ['SUPERVISION'];
export const EXCHANGE: Roles = ['SUPERVISION', 'SURVEILLANCE'];
/** § 12(2), and supervision on a trader's instruction (§ 13). */
export const TRADERS: Roles = ['TRADER', 'ALGO', 'SUPERVISION'];
export const REGISTRARS: Roles = [...TRADERS, 'STP'];
export const BACK_OFFICE: Roles = [...REGISTRARS, 'RISK_MANAGER'];
export const RISK_MANAGERS: Roles = ['RISK_MANAGER'];
export const LIMIT_HOLDERS: Roles = ['RISK_MANAGER', 'SUPERVISION'];

/** Why a role may not use a command or a field, if it may not. */
export function checkRole(name: string, roles: Roles, role: UserRole): string | undefined {
  return roles.includes(role) ? undefined : `${name} is for ${roles.join(', ')}, not for ${role}.`;
}
