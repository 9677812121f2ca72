import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../support/clients.js';
import { query } from '../support/postgres.js';
import { order } from '../support/venue.js';

const LOST_ENTRIES = `SELECT input::json ->> 'requestId' AS "requestId" FROM journal WHERE position > $1`;

/**
 * Promotes a standby that lacks the last commits, among them a user. The leader stands still meanwhile, and wakes to a
 * history that another node has written on, in which that user's id is another member's.
 */
export async function promoteStandby({ stage, leader, witness, gateway, dice }) {
  const [primary, standby] = [stage.postgres, await stage.postgres.addStandby()];
  standby.link.goDown();
  const user = { id: `lost-${stage.losses.length}`, role: 'TRADER' };
  const { token } = await leader.operator.must('createUser', { ...user, member: 'ALPHA' }, 'token');
  const clients = stage.nodes.map((node) => new Client(node, token));
  const callers = [...clients, ...(await Promise.all(clients.map((client) => client.connect())))];
  await sleep(dice.between(300, 900));

  void leader.process.kill('SIGSTOP');
  stage.network.goDown();
  await standby.promote();
  const [after, upTo] = await Promise.all([standby, primary].map(positionOf));
  const requestIds = (await query(primary.url, LOST_ENTRIES, [after])).map(({ requestId }) => requestId);
  const loss = { after, upTo, requestIds, answers: [] };
  stage.losses.push(loss);
  await stage.switchTo(standby);

  const tryAll = async () => loss.answers.push(...(await Promise.all(callers.map(tryLostToken))).flat());
  const early = tryAll();
  return async () => {
    await gateway.send('operator', 'createUser', { ...user, member: 'BETA' }, 'user { id }', witness);
    void leader.process.kill('SIGCONT');
    await Promise.all([early, tryAll()]);
    await stage.leader();
    await tryAll();
  };
}

async function positionOf({ url }) {
  return (await query(url, 'SELECT position::int FROM venue'))[0].position;
}

/** What a caller gets from memory, from the tables and from a command: null where it gets nothing. */
function tryLostToken(caller) {
  const replies = [
    caller.send('{ me { id } }'),
    caller.send('{ orders(first: 1) { nodes { id } } }'),
    caller.attempt('placeOrder', order('BUY', 1, '1'), 'order { id }'),
  ];
  return Promise.all(replies.map((reply) => reply.then(({ data }) => data ?? null).catch(() => null)));
}
