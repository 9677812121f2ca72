import { readFile } from 'node:fs/promises';
import type { UserRole } from '../../exchange/records/user.ts';
import { isRegularBusinessDay } from '../../exchange/values/holidays.ts';
import { addDays, dayOf, startOf, type Day } from '../../exchange/values/time.ts';
import { applyVenueFile } from '../apply/apply.ts';
import type { Desk } from './desk.ts';

const VENUE_FILE = new URL('../../../examples/demo-venue.yaml', import.meta.url);

/** The users of the venue file that are for whoever tries the demo: one for each role. */
export const GUESTS: readonly { readonly id: string; readonly role: UserRole }[] = [
  { id: 'utility-trader', role: 'TRADER' },
  { id: 'utility-algo', role: 'ALGO' },
  { id: 'utility-viewer', role: 'VIEWER' },
  { id: 'utility-risk', role: 'RISK_MANAGER' },
  { id: 'broker-stp', role: 'STP' },
  { id: 'bank-risk', role: 'RISK_MANAGER' },
  { id: 'surveillance', role: 'SURVEILLANCE' },
  { id: 'supervision', role: 'SUPERVISION' },
];

export const AUCTIONEERS = ['STATE', 'CLIMATE-FUND'];
export const MAKER_BOT = 'maker-bot';
export const BROKER_BOT = 'broker-bot';
/** A colleague of the guests who trade. */
export const UTILITY_BOT = 'utility-bot';
export const TAKER_BOTS = ['industry-bot', 'fund-bot', 'house-bot'];

export function exchangeDayFrom(day: Day): Day {
  return isRegularBusinessDay('GENERAL', day) ? day : exchangeDayFrom(addDays(day, 1));
}

/** Only until the demo has opened, so that a restart keeps what a guest has amended. */
export async function foundVenue(desk: Desk, url: string, operatorToken: string): Promise<void> {
  if (await desk.hasOpened()) return;
  process.stdout.write('Founding the demo venue and playing its first morning…\n');
  const text = await readFile(VENUE_FILE, 'utf8');
  const { waiting } = await applyVenueFile(text, { url, token: operatorToken });
  // § 23(2): each holder sets its own limits.
  for (const holder of new Set(waiting.map((change) => change.holder)))
    await applyVenueFile(text, { url, token: await desk.freshToken(`${holder.toLowerCase()}-risk`) });
  // The utility confirms by hand, which leaves its trader something to do.
  const mandate = (user: string) =>
    desk.once(user, 'authorizeBroker', { broker: 'BROKER', autoConfirm: user !== UTILITY_BOT }, user);
  await Promise.all([UTILITY_BOT, ...TAKER_BOTS].map(mandate));
  await desk.once('DE-YEAR', 'announceProductChange', {
    product: 'DE-YEAR',
    effectiveOn: `${Number(dayOf(await desk.now()).slice(0, 4)) + 2}-01-01`,
    considerations: 'A finer tick takes nothing from those who hold positions.',
    tickSize: '0.005',
  });
  await delistFarthestYear(desk);
  await desk.once('welcome', 'publishNotice', { text: 'This is a demo venue. Its members and prices are made up.' });
}

/** § 6(2), with years of notice, so that no bot misses the contract. */
async function delistFarthestYear(desk: Desk): Promise<void> {
  const year = (await desk.contractsOf(['DE-YEAR'])).at(-1);
  if (year?.delisting !== null) return;
  const at = startOf(addDays(dayOf(year.expiresAt), -7));
  const reason = 'The clearing house stops clearing it a week early.';
  await desk.once(year.id, 'delistInstrument', { instrument: year.id, at, reason });
}
