import { setTimeout as sleep } from 'node:timers/promises';
import type { Node } from '../../api/node.ts';
import { newToken } from '../../api/security/tokens.ts';
import type { Guest } from '../../api/transport/console.ts';
import { dayOf } from '../../exchange/values/time.ts';
import { SequencerFailure } from '../../sequencer/errors.ts';
import { serve } from '../serve.ts';
import type { Settings } from '../settings.ts';
import { Desk } from './desk.ts';
import { PRODUCTS } from './products.ts';
import { eveOf, Simulation, STEP_MILLISECONDS } from './simulation.ts';
import { foundVenue, GUESTS } from './venue.ts';

export function runDemo(settings: Settings): Promise<void> {
  const demoSettings = {
    ...settings,
    // A variable left over in the shell must not put bots into somebody's real database.
    DATABASE_URL: undefined,
    KONTOR_REPLICA_URL: undefined,
    KONTOR_OPERATOR_TOKEN: settings.KONTOR_OPERATOR_TOKEN ?? newToken(),
    clock: eveOf(dayOf(settings.clock ?? Date.now())),
  };
  const guests: Guest[] = [];
  return serve(demoSettings, 'warn', {
    guests: () => guests,
    whileServing: (node, signal) => simulate(node, signal, demoSettings.KONTOR_OPERATOR_TOKEN, guests),
  });
}

async function simulate(node: Node, signal: AbortSignal, operatorToken: string, guests: Guest[]): Promise<void> {
  const desk = new Desk(node);
  await foundVenue(desk, node.url, operatorToken);
  const simulation = new Simulation(desk);
  if (!(await desk.hasOpened())) await simulation.open();
  await simulation.step();
  // Only hashes are stored, so each start hands out new tokens.
  guests.push(
    ...(await Promise.all(GUESTS.map(async ({ id, role }) => ({ id, role, token: await desk.freshToken(id) })))),
  );
  process.stdout.write(welcome(node.url, guests, (await desk.contractsOf(['DE-MONTH']))[0]?.id ?? ''));

  while (!signal.aborted) {
    await simulation.step().catch((error: unknown) => {
      if (!(error instanceof SequencerFailure)) throw error;
    });
    await sleep(STEP_MILLISECONDS);
  }
}

function welcome(url: string, guests: readonly Guest[], instrument: string): string {
  const side = '{ levels { price quantity } }';
  const query = `{ clock { now } orderBook(instrument: "${instrument}", depth: 3) { bids ${side} asks ${side} } }`;
  const logins = guests.map(({ id, role, token }) => `  ${role.padEnd(13)}${id.padEnd(16)}${token}`);
  return `
Kontor's demo venue is open. Ctrl-C stops it.

Console: ${new URL(url).origin}
API:     ${url} (HTTP and graphql-ws)

Tokens:
${logins.join('\n')}

Products: ${PRODUCTS.map(({ id }) => id).join(' ')}

A first query:

curl -s ${url} -H 'content-type: application/json' \\
  -H 'authorization: Bearer ${guests[0]?.token ?? ''}' \\
  -d '${JSON.stringify({ query })}'

`;
}
