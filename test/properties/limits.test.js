import fc from 'fast-check';
import { openRoom } from '../exchange/support/auction-room.js';
import { operator, TRADERS } from '../support/floor.js';
import * as auctions from './auctions/scripts.js';
import { auditLimits } from './limits/audit.js';
import { record, setScene } from './support/scene.js';
import { play, SCRIPTS, scriptsOf } from './support/scripts.js';
import { IS_LONG, parameters, shareOf, TIMEOUT_MILLISECONDS } from './support/settings.js';

const only = (scenes, steps) => scriptsOf({ scenes: scenes.split(' '), steps: steps.split(' ') });

/** Beside the scripts of all commands, some that do little but trade, and so press on the limits all the time. */
const KINDS = {
  ...SCRIPTS,
  days: only('future timeSpreads products', 'place placeStop modify cross cross waitADay waitUntil'),
  handingOn: only('brokerage', 'cross register giveUp takeUp requestCorrection answerCorrection cancelTrade waitADay'),
  gasSpreads: only('gasSpread aggressedSpot2013', 'post postIceberg aggress aggressImplied aggressImplied waitADay'),
  olderDays: only('futures0028a futures2013 limitOnly0028a limitOnly2013', 'place placeBoldly submit cross waitADay'),
};
const RUNS = { books: 80, postTrade: 60, gas: 60, days: 100, handingOn: 40, gasSpreads: 100, olderDays: 100 };
const OTHER_RUNS = 20;

const ofEachTrader = (arbitrary) => fc.noBias(fc.tuple(...TRADERS.map(() => arbitrary)));
/** Tight enough to be met, and some members have none, so that there is somebody to trade with. */
const limits = ofEachTrader(
  record({
    position: fc.constantFrom(2, 3, 7, null, null),
    GAS_SPOT: fc.constantFrom('30', '100', '200', null),
    DERIVATIVES: fc.constantFrom('10', '20', '30', '0', null, null, null),
  }),
);

function setLimits(floor, chosen) {
  const commands = TRADERS.flatMap((member, index) => {
    const { position: maxQuantity, ...amounts } = chosen[index];
    const onPositions = floor
      .rows('products')
      .flatMap(({ id }) => ['ORDER_BOOK', 'REGISTRATION'].map((tradingType) => ({ product: id, tradingType })))
      .map((scope) => ['setPositionLimit', { ...scope, maxQuantity }]);
    const onCash = Object.entries(amounts).map(([scope, amount]) => ['setCashLimit', { scope, amount }]);
    return [...onPositions, ...onCash]
      .filter(([, input]) => (input.maxQuantity ?? input.amount) != null)
      .map(([kind, input]) => ({ userId: operator, kind, input: { member, ...input } }));
  });
  for (const reply of floor.turn(commands)) reply.accepted();
}

const checked = new Set();

function expectNoBreach({ store }) {
  const audit = auditLimits(store.journal);
  for (const rule of audit.checked) checked.add(rule);
  if (audit.breaches.length > 0) throw new Error(audit.breaches[0]);
}

/** Each winner hands its latest allocation to the next trader. */
const HANDING_ON = [
  {
    step: 'giveUpTrade',
    command(_, floor) {
      const fill = floor.rows('fills').findLast(({ side, status }) => side === 'BUY' && status === 'ACTIVE');
      const to = fill && TRADERS[(TRADERS.indexOf(fill.memberId) + 1) % TRADERS.length];
      return fill && { userId: fill.memberId, input: { fill: String(fill.id), to } };
    },
  },
  {
    step: 'acceptGiveUp',
    command(_, floor) {
      const giveUp = floor.rows('giveUps').findLast(({ status }) => status === 'PENDING');
      return giveUp && { userId: giveUp.toId, input: { giveUp: String(giveUp.id), account: 'P1' } };
    },
  },
];

describe('§§ 23, 32, 39 no execution takes a member past a limit', () => {
  test.each(Object.keys(KINDS))(
    'in scripts of the kind %s',
    (kind) => {
      const holds = (script, chosen) => {
        const floor = setScene(script.scene);
        setLimits(floor, chosen);
        play(floor, script);
        expectNoBreach(floor);
      };
      fc.assert(fc.property(KINDS[kind], limits, holds), parameters(shareOf(RUNS[kind] ?? OTHER_RUNS)));
    },
    TIMEOUT_MILLISECONDS,
  );

  test(
    'in sealed auctions, and when their allocations are handed on',
    () => {
      const holds = (script, amounts) => {
        const room = openRoom();
        setLimits(
          room.floor,
          amounts.map((amount) => ({ AUCTIONS: amount })),
        );
        const steps = script.flatMap((step, index) => (index % 5 === 0 ? [step, ...HANDING_ON] : step));
        expectNoBreach(auctions.play(steps, room));
      };
      const amounts = ofEachTrader(fc.constantFrom('0', '80000', '200000', null));
      // These scripts have a least length, so shrinking takes long and gains little.
      fc.assert(fc.property(auctions.scripts, amounts, holds), {
        ...parameters(shareOf(OTHER_RUNS)),
        endOnFailure: true,
      });
    },
    TIMEOUT_MILLISECONDS,
  );

  if (IS_LONG) {
    test('and limited members have traded under each', () => {
      const rules = ['0028a § 38(3)', '§ 23(4)(a) ORDER_BOOK', '§ 23(4)(a) REGISTRATION', '§ 32(2)', '§ 39(1)'];
      expect([...checked].sort()).toEqual(rules);
    });
  }
});
