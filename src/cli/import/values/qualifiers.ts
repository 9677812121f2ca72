import { quoted } from '../../../exchange/rejection.ts';
import { Unreadable } from '../faults.ts';
import { textOf, type Filled } from '../sheet.ts';
import { dated, qualifier, YES_OR_NO } from './columns.ts';
import { readDayOfMoment } from './dates.ts';

// Columns that give no term, but can change what a row means. To pass one over would book something else than the
// file says.

const anyOf = (words: string): RegExp => new RegExp(`^(${words.trim().replace(/\s+/g, '|')})$`, 'i');

const STANDING = anyOf(`new add insert active live open ok valid done agreed approved accepted booked cleared concluded
  confirmed executed filled matched registered traded final official published settled planned scheduled successful
  neu aktiv gültig bestätigt ausgeführt endgültig geplant`);
const FALLEN = anyOf(`cancel cancell?ed cancellation cxl deleted void voided busted reversed reversal rejected withdrawn
  annulled postponed storno storniert gelöscht abgesagt annulée?`);
const CONTRACTS = anyOf(String.raw`lots? contracts? lot\(s\) kontrakte?`);
const ALLOWANCES = anyOf('allowances? euaa?s? t tonnes? tco[2₂]e?');
const IN_EUROS = anyOf('(eur|euros?|€)((/|per)(mwh|t|tonne|tco[2₂]e?|euaa?|allowance))?');
const PER_UNIT = anyOf('mwh t tonne tco[2₂]e?');
const EXCHANGE_TIME = anyOf('ces?t mes?z cet/cest europe/berlin local');
const ONLY_ADDS = 'An import books every row as one that stands. Remove the row, or leave it out with --where';

const UNIT_HEADING = /(^| )(units?|uom|\p{L}*einheit)$|^unit of /u;
const PRICE_UNIT_HEADING = /^price (unit|uom)$|^preiseinheit$|\b(currency|ccy|währung)\b/;

function allowing(forms: readonly RegExp[], cause: string) {
  const read = (cell: Filled): undefined | Unreadable => {
    const text = textOf(cell);
    const isAllowed = forms.some((form) => form.test(text.replace(/\s/g, '')));
    return isAllowed ? undefined : new Unreadable(`${quoted(text)} ${cause}`, text);
  };
  return { read };
}

function readCancelled(cell: Filled): undefined | Unreadable {
  const isCancelled = YES_OR_NO.read(cell) !== false;
  return isCancelled ? new Unreadable(`The row is marked as cancelled. ${ONLY_ADDS}.`, 'cancelled') : undefined;
}

/** For a cell of a column that is not read, whatever its name. */
export function checkNotFallen(text: string): Unreadable | undefined {
  return FALLEN.test(text) ? new Unreadable(`The row is marked ${quoted(text)}. ${ONLY_ADDS}.`, text) : undefined;
}

export const STATUS_COLUMNS = {
  status: qualifier(
    allowing([STANDING], `is not known as the status of a row that stands. ${ONLY_ADDS}.`),
    /status$|\bstatus\b|^(trade |deal )?(state|action)( type)?$/,
    'only one that stands, such as new, confirmed or final',
  ),
  cancelled: qualifier(
    { read: readCancelled },
    /^(is )?(cancell?ed|deleted|void|storno|storniert)( flag)?$/,
    'only no',
  ),
};

const IN_OTHER_MONEY = allowing([IN_EUROS, PER_UNIT], 'is not euros for each MWh or tonne. Convert the prices.');

export const CURRENCY = qualifier(IN_OTHER_MONEY, PRICE_UNIT_HEADING, 'only EUR, EUR/MWh or EUR/t');
export const UNIT_OF_PRICES = qualifier(IN_OTHER_MONEY, UNIT_HEADING, 'as for the currency');
export const UNIT_OF_TRADES = qualifier(
  allowing([CONTRACTS, IN_EUROS], 'is not the unit of an import, which counts contracts. Convert the quantities.'),
  UNIT_HEADING,
  'only lots or contracts',
);
export const UNIT_OF_AUCTIONS = qualifier(
  allowing([CONTRACTS, ALLOWANCES, IN_EUROS], 'is neither contracts nor allowances. Convert the volumes.'),
  UNIT_HEADING,
  'only contracts, allowances or tonnes',
);
export const TIME_ZONE = qualifier(
  allowing([EXCHANGE_TIME], 'is not exchange time. Write its offset after each time, as in 09:00+00:00.'),
  /^(time ?zone|tz|zone|zeitzone|utc offset)$/,
  'only exchange time, such as CET',
);
export const TRADE_DATE = qualifier(
  dated(readDayOfMoment),
  /^((trade|traded|trading|deal|execution|executed|transaction) ?(date ?time|date|day|time ?stamp|time|at|on)|date ?time|date|day|time ?stamp|time|datum|(handels|abschluss)(tag|datum))( (ces?t|utc))?$/,
  'only today, for a trade that is not yet registered',
);
