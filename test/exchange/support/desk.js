import { alpha, beta, openMarket } from '../../support/floor.js';

/** A trading broker and a non-trading one. Each also names its trader. */
export const [broker, agent] = ['broker', 'agent'];
export const stpOf = (member) => `${member}-stp`;
export const OPEN_ON_P1 = { account: 'P1', openClose: 'OPEN' };
export const SPOT = { commodity: 'EMISSIONS', kind: 'SPOT' };
export const REASON = 'A mistake';

export const idOf = ({ id }) => String(id);
export const refusalsOf = (...replies) => replies.map(({ refusal }) => refusal);

/** APR, which can be registered from 75 to 85, and two brokers with mandates from alpha and beta. */
export function openDesk({ product, instrument, ...options } = {}) {
  const market = openMarket({
    product: { registrationPriceRange: '5', ...product },
    instrument: { settlementPrice: '80', ...instrument },
    ...options,
  });
  const { floor } = market;
  floor.admit(broker, { roles: ['TRADING_BROKER'] });
  floor.admit(agent, { roles: ['NON_TRADING_BROKER'], clearingMember: null });
  const desk = new Desk(market);
  for (const member of [broker, agent]) {
    floor.addUser(stpOf(member), 'STP', member);
    for (const client of [alpha, beta]) desk.authorize(client, member).accepted();
  }
  return desk;
}

/** Registration and what follows a trade. Memory is dropped before each command, so none can rest on it. */
class Desk {
  constructor(market) {
    this.market = market;
    this.floor = market.floor;
  }

  send(user, kind, input) {
    this.floor.restart();
    return this.floor.send(user, kind, input);
  }

  supervise(kind, input) {
    return this.send('operator', kind, input);
  }

  amend(terms) {
    return this.supervise('amendProduct', { product: 'POWER', ...terms }).accepted();
  }

  halt(scope, subject) {
    return this.supervise('halt', { scope, subject, reason: 'A fault' }).accepted();
  }

  /** The exchange's position limit for the member's registrations. */
  limit(member, maxQuantity, tradingType = 'REGISTRATION') {
    return this.supervise('setPositionLimit', { member, product: 'POWER', tradingType, maxQuantity }).accepted();
  }

  authorize(member, authorized, terms) {
    return this.send(member, 'authorizeBroker', { broker: authorized, ...terms });
  }

  /** But for `terms`, a purchase of 10 at 80 from beta. */
  offer(user, terms) {
    const trade = { instrument: this.market.id, quantity: 10, price: '80', side: 'BUY', counterparty: beta };
    return this.send(user, 'offerRegistration', { ...trade, ...OPEN_ON_P1, ...terms });
  }

  /** Confirms, declines or withdraws. */
  answer(verb, user, { registration }, terms) {
    return this.send(user, `${verb}Registration`, { registration: idOf(registration), ...terms });
  }

  confirm(user, offered, terms) {
    return this.answer('confirm', user, offered, { ...OPEN_ON_P1, ...terms });
  }

  /** Alpha's offer and beta's confirmation. Returns the first trade. */
  register(terms) {
    return this.confirm(beta, this.offer(alpha, terms).accepted()).firstTrade;
  }

  /** But for `terms`, alpha buys 10 at 80 from beta. */
  brokerInput(route, terms) {
    const [buyer, seller] = [alpha, beta].map((member) => ({ member, ...OPEN_ON_P1 }));
    return { route, instrument: this.market.id, quantity: 10, price: '80', buyer, seller, ...terms };
  }

  enter(user, route, terms) {
    return this.send(user, 'registerBrokerTrade', this.brokerInput(route, terms));
  }

  /** A command about the member's first active fill of the trade. */
  administer(member, kind, trade, terms) {
    const isHeld = (fill) => fill.tradeId === trade.id && fill.memberId === member && fill.status === 'ACTIVE';
    return this.send(member, kind, { fill: idOf(this.floor.rows('fills').find(isHeld)), ...terms });
  }

  takeUp(giveUp, terms, user = giveUp.toId) {
    return this.send(user, 'acceptGiveUp', { giveUp: idOf(giveUp), ...OPEN_ON_P1, ...terms });
  }

  /** A give-up and its take-up. */
  pass(member, trade, to, quantity) {
    return this.takeUp(this.administer(member, 'giveUpTrade', trade, { to, quantity }).accepted().giveUp).accepted();
  }

  object(user, trade, ground = 'SYSTEM_ERROR') {
    return this.send(user, 'raiseObjection', { trade: idOf(trade), ground, reason: REASON });
  }

  decide({ objection }, uphold) {
    return this.supervise('decideObjection', { objection: idOf(objection), uphold, reason: REASON });
  }

  cancel(trade) {
    return this.supervise('cancelTrade', { trade: idOf(trade), reason: REASON });
  }

  adjust(trade, changes) {
    return this.supervise('adjustTrade', { trade: idOf(trade), reason: REASON, ...changes });
  }

  request(user, trade, changes) {
    return this.send(user, 'requestCorrection', { trade: idOf(trade), reason: REASON, ...changes });
  }

  agree(user, { correction }, agree = true) {
    return this.send(user, 'answerCorrection', { correction: idOf(correction), agree });
  }

  /** The record as it is now. */
  current(table, { id }) {
    return this.floor.store.row(table, id);
  }

  statuses(table) {
    return this.floor.rows(table).map(({ status }) => status);
  }

  /** What is held in a contract, sorted: ['alpha P1 +10', 'beta A1 +2 -12']. */
  held(instrument = this.market.id) {
    return this.floor
      .rows('positions')
      .filter(({ instrumentId, long, short }) => instrumentId === instrument && long + short > 0)
      .map(({ memberId, account, long, short }) =>
        [memberId, account, long && `+${long}`, short && `-${short}`].filter(Boolean).join(' '),
      )
      .sort();
  }
}
