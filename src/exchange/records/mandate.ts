export type MandateKind = 'BROKER' | 'CLIENT';

/** A member's authority to a broker to enter trades for it (§ 28e(3)), or to a client to confirm them (§ 28a(3)). */
export interface Mandate {
  readonly id: string;
  readonly kind: MandateKind;
  readonly memberId: string;
  readonly agentId: string;
  readonly authorized: boolean;
  /** § 28f(3)-(4): the member's own choice. */
  readonly autoConfirm: boolean;
}

/** What somebody who acts for a member relies on. To hold a position for a give-up takes a trading broker. */
export interface Authority {
  readonly kind: MandateKind | 'GIVE_UP';
  readonly memberId: string;
  readonly agentId: string;
}

/** What the Management Board has decided for the whole venue. */
export interface Policy {
  readonly id: string;
  /** § 28f(4). */
  readonly autoConfirmMandatory: boolean;
}

export const POLICY_ID = 'venue';
