import { setTimeout as sleep } from 'node:timers/promises';
import { times } from '../support/venue.js';
import { promoteStandby } from './promotion.js';

const cut =
  (moment) =>
  ({ stage }) =>
    stage.network.cutAtCommit(moment);

const killAtCommit =
  (moment) =>
  async ({ stage, leader }) => {
    await stage.network.cutAtCommit(moment, () => leader.kill());
    return () => leader.start();
  };

/** Each returns once it has struck, with what mends it, if anything must. `witness` is a follower, to be spared. */
export const FAULTS = {
  async 'kill the leader'({ leader }) {
    await leader.kill();
    return () => leader.start();
  },
  'kill the leader before COMMIT': killAtCommit('before'),
  'kill the leader after COMMIT': killAtCommit('after'),
  async 'kill a follower'({ stage, leader, witness }) {
    const follower = stage.nodes.find((node) => node !== leader && node !== witness);
    await follower.kill();
    return () => follower.start();
  },
  'freeze the leader'({ leader, dice }) {
    void leader.process.kill('SIGSTOP');
    return async () => {
      await sleep(dice.between(0, 200));
      void leader.process.kill('SIGCONT');
    };
  },
  'kill Postgres': ({ stage }) => stage.killPostgres(),
  'cut before COMMIT': cut('before'),
  'cut before COMMIT, unnoticed by Postgres': cut('unnoticed'),
  'cut after COMMIT': cut('after'),
  'promote a standby that lags': promoteStandby,
};

/** `count` faults as `[kind, strike]`, in shuffled rounds of one of each kind. */
export function planFaults(dice, count, kinds = Object.keys(FAULTS)) {
  return times(Math.ceil(count / kinds.length), () => dice.shuffle(kinds))
    .flat()
    .slice(0, count)
    .map((kind) => [kind, FAULTS[kind]]);
}
