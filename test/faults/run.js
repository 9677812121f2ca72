import { setTimeout as sleep } from 'node:timers/promises';
import { defer } from '../support/cleanup.js';
import { Dice } from './dice.js';
import { gatherEvidence } from './evidence.js';
import { Gateway } from './gateway.js';
import { MARKETS, openMarkets } from './markets.js';
import { STREAMS } from './streams.js';
import { Subscriber } from './subscriber.js';

const READ_MILLISECONDS = 1000;

/** Trades in all markets while the faults strike one after another, and returns the evidence. */
export async function runFaults(stage, seed, faults, { onFault = () => {}, ...habits } = {}) {
  const venue = await stage.leader();
  await openMarkets(venue);
  const start = await venue.operator.get('streamCursor');
  const gateway = new Gateway(stage, new Dice(seed, 'gateway'), habits);
  const subscribers = Object.keys(STREAMS).map((name) => new Subscriber(stage, new Dice(seed, name), name, start));
  const ending = new AbortController();
  defer(() => {
    ending.abort();
    for (const subscriber of subscribers) subscriber.stop();
  });

  const strikes = [];
  async function strikeAll() {
    const dice = new Dice(seed, 'strikes');
    for (const [kind, fault] of faults) {
      strikes.push({ kind, ...(await strike(stage, gateway, dice, fault)) });
      onFault(strikes.at(-1));
    }
    ending.abort();
  }
  const desks = Object.keys(MARKETS).map((market) => trade(stage, gateway, seed, market, ending.signal));
  await Promise.all([strikeAll(), ...desks]);
  await gateway.drain();
  await stage.leader();
  return { strikes, ...(await gatherEvidence(stage, start, gateway, subscribers)) };
}

async function trade(stage, gateway, seed, market, signal) {
  const dice = new Dice(seed, market);
  const send = (...command) => gateway.send(...command);
  /** Nothing, if the node fails. The desk then drops this piece of business. */
  function read(user, field) {
    const value = dice.pick(stage.livingNodes).as(user).get(field);
    return Promise.race([value.catch(() => undefined), sleep(READ_MILLISECONDS)]);
  }
  while (!signal.aborted) {
    await MARKETS[market]({ dice, send, read });
    await sleep(dice.between(0, 200));
  }
}

/** The outage lasts from the strike until a follower has had a new command acknowledged. */
async function strike(stage, gateway, dice, fault) {
  await sleep(dice.between(100, 400));
  const leader = await stage.leader();
  const witness = dice.pick(stage.nodes.filter((node) => node !== leader));
  const epoch = await stage.epoch();
  const mend = await fault({ stage, leader, witness, gateway, dice });
  const struckAt = performance.now();
  await gateway.send('operator', 'publishNotice', { text: 'Trading goes on.' }, 'notice { id }', witness);
  const outageMilliseconds = performance.now() - struckAt;
  const hasNewEpoch = (await stage.epoch()) > epoch;
  await mend?.();
  return { outageMilliseconds, hasNewEpoch };
}
