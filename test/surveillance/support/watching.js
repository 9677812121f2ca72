import { SECOND } from '../../../src/exchange/values/time.ts';
import { copy } from '../../../src/memory/store.ts';
import { Watch } from '../../../src/surveillance/watch/watch.ts';
import { delta, openMarket } from '../../support/floor.js';

/** A watch that is stored and loaded again, as the watcher's is after a crash. */
export class RestartingWatch {
  watch = new Watch();
  #instruments = new Map();

  restart() {
    const snapshot = copy(this.watch.takeSnapshot());
    for (const each of snapshot.instruments) this.#instruments.set(each.instrumentId, each);
    const whole = { ...snapshot, instruments: snapshot.instrumentIds.map((id) => this.#instruments.get(id)) };
    this.watch = new Watch(whole);
    return whole;
  }
}

/** The alerts that a floor's journal raises. They must be the same if the watch restarts after every entry. */
export function alertsOf(floor) {
  const [steady, restarting] = [new Watch(), new RestartingWatch()];
  const alerts = new Map();
  for (const entry of floor.store.journal) {
    steady.apply(entry);
    restarting.watch.apply(entry);
    for (const alert of restarting.watch.takeEpisodes()) alerts.set(alert.episode, alert);
    restarting.restart();
  }
  expect([...alerts.values()]).toEqual(steady.takeEpisodes());
  return [...alerts.values()];
}

/** 'SPOOFING alpha' for each alert. */
export const raised = (floor) => alertsOf(floor).map(({ kind, memberIds }) => [kind, ...memberIds].join(' '));

export const wait = (floor, seconds) => floor.moveTo(floor.now + seconds * SECOND);

/** APR, where delta shows 10 at every tenth from 79.9 down and from 80.1 up: the usual size is 10, the spread 0.2. */
export function openUsualMarket(options) {
  const market = openMarket(options);
  for (let step = 1; step <= 12; step++)
    market.enter(delta, `B 10@${(80 - step / 10).toFixed(1)}, S 10@${(80 + step / 10).toFixed(1)}`);
  wait(market.floor, 600);
  return { market, floor: market.floor };
}
