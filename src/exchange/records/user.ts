import type { Instant } from '../values/time.ts';

export type UserRole = 'TRADER' | 'ALGO' | 'STP' | 'RISK_MANAGER' | 'VIEWER' | 'SUPERVISION' | 'SURVEILLANCE';

/** A person as an identity provider knows them. Another provider may give the same subject to somebody else. */
export interface OidcIdentity {
  readonly issuer: string;
  readonly subject: string;
}

/** § 11(3): an individual access to the trading system. */
export interface User {
  readonly id: string;
  readonly role: UserRole;
  readonly memberId: string | null;
  readonly email: string | null;
  /** § 23(1): the group whose order limits it shares. */
  readonly userGroup: string | null;
  /** § 13(2): a bidder's representative. */
  readonly isRepresentative: boolean;
  readonly disabled: boolean;
  readonly oidcIdentity: OidcIdentity | null;
}

export interface Credential {
  readonly userId: string;
  readonly tokenHash: string;
  readonly expiresAt: Instant | null;
}

/** Who gave a command, and what came with it. */
export interface Caller {
  readonly user: User;
  readonly secret: string | undefined;
  readonly sessionId: string | null;
}

/** The supervision user that every venue has from its first instant. */
export const OPERATOR: User = {
  id: 'operator',
  role: 'SUPERVISION',
  memberId: null,
  email: null,
  userGroup: null,
  isRepresentative: false,
  disabled: false,
  oidcIdentity: null,
};
