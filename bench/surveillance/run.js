import { formatPrice } from '../../dist/exchange/values/price.js';
import { Watch } from '../../dist/surveillance/watch/watch.js';
import { median } from '../support/measure.js';
import { spreadOverMembers } from './background.js';
import { BOOK, Cast } from './cast.js';
import { Dice } from './dice.js';
import { AUCTION_LOTS, honestBusiness, SLOT_SECONDS } from './scripts.js';
import { CENT, OPENING, Stage } from './stage.js';

export const RUN_SECONDS = 3600;
/** The first slot has no episode, so that there is a book to plant them in. */
const SLOTS = Array.from({ length: RUN_SECONDS / SLOT_SECONDS - 1 }, (_, index) => (index + 1) * SLOT_SECONDS);
const COMMANDS_PER_TURN = 256;

const instantOf = (second) => OPENING + Math.round(1000 * second);

/** Up to an hour of a flow, and its median order and spread. */
export function prepare(flow, seed) {
  const commands = [];
  for (const command of spreadOverMembers(flow.steps(0), BOOK, new Dice(seed))) {
    if (command.second > RUN_SECONDS) break;
    commands.push(command);
  }
  const stage = new Stage([BOOK]);
  const spreads = commands.flatMap(({ userId, kind, input }, index) => {
    stage.send(userId, kind, input);
    if (index % COMMANDS_PER_TURN > 0) return [];
    stage.exchange.takeChanges();
    const { bids, asks } = stage.exchange.orderBook(BOOK, 1);
    return asks.levels[0]?.price - bids.levels[0]?.price || [];
  });
  const size = median(commands.flatMap(({ kind, input }) => (kind === 'placeOrder' ? input.quantity : [])));
  return { commands, usual: { size, spread: Math.max(median(spreads), CENT) } };
}

/** Plays the background with one episode of `abuse` in each slot, or with none. Returns the alerts and the episodes. */
export function run({ commands, usual }, abuse, seed) {
  const [stage, watch] = [new Stage([BOOK]), new Watch()];
  const [honestDice, dice] = [new Dice(seed), new Dice(seed + 1)];
  const episodes = [];
  const players = SLOTS.flatMap((second) => {
    const auctions = { honestId: schedule(stage, second, 10), riggedId: schedule(stage, second, 20) };
    const honest = new Cast(stage, honestDice, usual);
    const cast = new Cast(stage, dice, usual);
    function* plant() {
      episodes.push(cast);
      cast.cameOff = yield* abuse(cast, auctions);
    }
    const scripts = [honestBusiness(honest, auctions), fixSettlementPrice(honest), ...(abuse ? [plant()] : [])];
    return scripts.map((script) => ({ second, script }));
  });

  let nextSecond = 0;
  function playUntil(second) {
    while (nextSecond <= second) {
      players.sort((a, b) => a.second - b.second);
      const [player] = players;
      nextSecond = player?.second ?? Infinity;
      if (nextSecond > second) return;
      stage.exchange.advanceTo((stage.now = instantOf(player.second)));
      const { done, value: seconds } = player.script.next();
      if (done) players.shift();
      else player.second += seconds;
    }
  }
  const endTurn = () => stage.exchange.takeChanges().entries.forEach((entry) => watch.apply(entry));

  for (const [index, { second, userId, kind, input }] of commands.entries()) {
    playUntil(second);
    stage.now = instantOf(second);
    // An episode may have taken the order that this changes.
    stage.send(userId, kind, input);
    if (index % COMMANDS_PER_TURN === 0) endTurn();
  }
  playUntil(commands.at(-1).second + 1);
  endTurn();
  return { alerts: watch.takeEpisodes(), episodes };
}

function schedule(stage, second, callSeconds) {
  const times = { opensAt: instantOf(second), closesAt: instantOf(second + callSeconds) };
  const offers = [{ auctioneer: 'STATE', volume: 500 * AUCTION_LOTS }];
  const { id } = stage.supervise('scheduleAuction', {
    instrument: 'EUA',
    market: 'SECONDARY',
    ...times,
    offers,
  }).auction;
  stage.supervise('confirmDelivery', { auction: String(id), auctioneer: 'STATE' });
  return id;
}

function* fixSettlementPrice(cast) {
  yield SLOT_SECONDS;
  const price = cast.best('BUY') ?? cast.best('SELL');
  if (price) cast.stage.supervise('setSettlementPrice', { instrument: BOOK, price: formatPrice(price) });
}
