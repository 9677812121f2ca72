import fc from 'fast-check';
import { openRoom } from '../exchange/support/auction-room.js';
import { alpha } from '../support/floor.js';
import * as auctions from './auctions/scripts.js';
import { HIDDEN, sealedBid, SECRETS } from './privacy/secrets.js';
import { aimedAtHidden, Twins } from './privacy/twins.js';
import { setScene } from './support/scene.js';
import { SCRIPTS, scriptsOf, STEPS } from './support/scripts.js';
import { parameters, shareOf, TIMEOUT_MILLISECONDS } from './support/settings.js';

const RUNS = 20;

const { books, olderBooks, gas, olderAggressing, postTrade } = SCRIPTS;
const DISPUTES = scriptsOf({
  scenes: ['brokerage'],
  steps: ['cross', 'register', 'object', 'object', 'decide', 'adjustTrade'],
});

/** The scripts in which a secret is most likely to get out. All others are drawn too, but less often. */
const LIKELY = { stops: [books, olderBooks], 'hidden volume': [gas, olderAggressing], reasons: [DISPUTES] };

function scriptsFor(name) {
  const likely = fc.oneof(...(LIKELY[name] ?? [postTrade]));
  return fc.noBias(fc.oneof({ arbitrary: likely, weight: 2 }, fc.oneof(...Object.values(SCRIPTS))));
}

describe('two runs look the same to a stranger, rejections included, if they differ only in', () => {
  test.each(Object.keys(SECRETS))(
    "one member's %s",
    (name) => {
      const holds = ({ scene, steps }) => {
        const twins = new Twins(() => setScene(scene), SECRETS[name]);
        for (const [index, { step, ...choices }] of steps.entries()) {
          const command = STEPS[step].command(choices, twins.view);
          if (command && twins.hidden === HIDDEN) twins.send(aimedAtHidden(command, twins.floors[0], index));
          twins.send(command);
        }
      };
      fc.assert(fc.property(scriptsFor(name), holds), parameters(shareOf(RUNS)));
    },
    TIMEOUT_MILLISECONDS,
  );

  test(
    "one member's sealed bids",
    () => {
      const holds = (script) => {
        const twins = new Twins(() => {
          const { floor } = openRoom();
          floor.addUser('agent', 'VIEWER', alpha);
          return floor;
        });
        for (const [index, { step, chosen, command: commandOf }] of script.entries()) {
          const command = commandOf(chosen, twins.view);
          if (!command) continue;
          const auction = twins.view.rows('auctions').find(({ status }) => status === 'CALL');
          const bid = auction && step.endsWith('Bid') && `hidden-${index}`;
          if (bid) twins.sendEach(sealedBid(auction, false, bid), sealedBid(auction, true, bid));
          twins.send({ kind: step, secret: `secret-${index}`, ...command });
          const cancellation = { userId: HIDDEN, kind: 'cancelBid', input: { bid } };
          if (bid) twins.sendEach(cancellation, cancellation);
        }
      };
      fc.assert(fc.property(auctions.scripts, holds), { ...parameters(shareOf(RUNS / 2)), endOnFailure: true });
    },
    TIMEOUT_MILLISECONDS,
  );
});
