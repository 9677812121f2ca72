import { beta } from '../../support/floor.js';
import { admitHidden, CUSTOMER, HIDDEN } from './secrets.js';
import { seenByStrangers } from './stranger.js';

/** Two venues that get the same commands, but for a secret. It throws as soon as a stranger can tell them apart. */
export class Twins {
  constructor(open, secret = {}) {
    this.secret = secret;
    this.hidden = secret.member ?? HIDDEN;
    this.floors = [open(), open()];
    this.floors.forEach((floor, index) => {
      admitHidden(floor);
      floor.turn(secret.commands?.(floor, index === 1) ?? []);
    });
    const [first] = this.floors;
    const isShown = (table, row) =>
      !(table === 'orders' || table === secret.hides) || (row.memberId ?? row.subjectId) !== HIDDEN;
    /** What steps choose from. Were the hidden orders in it, they would choose little else. */
    this.view = Object.assign(Object.create(first), {
      rows: (table) => first.rows(table).filter((row) => isShown(table, row)),
      riskOf: (member) => this.floors.map((floor) => floor.riskOf(member))[0],
    });
  }

  /** A command of the script. The hidden member gives none, since what it does may well depend on its secret. */
  send(command) {
    if (command === undefined || command.userId === HIDDEN || this.secret.skips?.(command)) return;
    this.sendEach(command, this.secret.vary?.(command, this.floors[1]) ?? command);
  }

  sendEach(...commands) {
    const actor = this.floors[0].store.row('users', commands[0].userId)?.memberId ?? null;
    const [one, other] = this.floors.map((floor, index) => {
      const [reply] = floor.turn([JSON.parse(JSON.stringify(commands[index]))]);
      return seenByStrangers(floor, reply, actor, this.hidden);
    });
    if (one === other) return;
    const at = [...one].findIndex((character, index) => character !== other[index]);
    const excerpts = [one, other].map((seen) => seen.slice(Math.max(at - 120, 0), at + 200));
    throw new Error([`The twins differ after ${JSON.stringify(commands[0])}:`, ...excerpts].join('\n'));
  }
}

const NAMING_A_MEMBER = ['counterparty', 'to', 'giveUpTo', 'member'];

/** The command once more, with the hidden member or one of its orders in the place of another. Undefined if it names none. */
export function aimedAtHidden({ userId, kind, input }, floor, variant) {
  const order = floor.rows('orders').find(({ memberId }) => memberId === HIDDEN);
  const aim = (value) => {
    if (Array.isArray(value)) return value.map(aim);
    if (typeof value !== 'object' || value === null) return value;
    const fields = Object.entries(value).map(([name, inner]) => {
      if (NAMING_A_MEMBER.includes(name) && typeof inner === 'string') return [name, HIDDEN];
      if (name === 'order' && order) return [name, String(order.id)];
      if (name === 'counterpartyClient') return [name, variant % 2 === 0 ? CUSTOMER : null];
      return [name, name === ['buyer', 'seller'][variant % 2] ? inner : aim(inner)];
    });
    return Object.fromEntries(fields);
  };
  const aimed = aim(input);
  const { role } = floor.store.row('users', userId) ?? {};
  if (role === 'SUPERVISION' || JSON.stringify(aimed) === JSON.stringify(input)) return undefined;
  // The clearing member's risk manager is no stranger.
  return { userId: role === 'RISK_MANAGER' ? floor.riskOf(beta) : userId, kind, input: aimed };
}
