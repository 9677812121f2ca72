import assert from 'node:assert/strict';
import { Exchange, newVenue } from '../../dist/exchange/exchange.js';
import { INSTRUMENT, MEMBER, PRODUCT, TRADER } from './venue.js';

const NOW = Date.parse('2027-06-01T08:00:00Z');
const COMMANDS_PER_TURN = 256;

export function commandOf(instruction) {
  const [[action, input]] = Object.entries(instruction);
  return { kind: `${action}Order`, input, userId: TRADER.id };
}

/** The exchange with one instrument, and without API or store. What a turn would write is counted and dropped. */
export class PureVenue {
  exchange = new Exchange(newVenue(NOW, true));
  tradedQuantity = 0;

  constructor(id) {
    const inputs = {
      defineProduct: PRODUCT,
      admitMember: MEMBER,
      createUser: TRADER,
      listInstrument: { ...INSTRUMENT, id, expiresAt: Date.parse(INSTRUMENT.expiresAt) },
    };
    this.run(Object.entries(inputs).map(([kind, input]) => ({ kind, input, userId: 'operator', secret: 'unused' })));
  }

  /** Every command must be accepted. */
  run(commands) {
    for (const [index, command] of commands.entries()) {
      const { rejection } = this.apply(command);
      if (rejection) assert.fail(`The exchange rejected a command: ${rejection.message}`);
      if ((index + 1) % COMMANDS_PER_TURN === 0) this.endTurn();
    }
    this.endTurn();
  }

  apply(command) {
    return this.exchange.apply(command, NOW).outcome;
  }

  endTurn() {
    for (const { quantity } of this.exchange.takeChanges().rows.trades ?? []) this.tradedQuantity += quantity;
  }
}
