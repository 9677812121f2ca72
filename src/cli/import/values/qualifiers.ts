import { quoted } from '../../../exchange/values/rejection.ts';
import type { Day } from '../../../exchange/values/time.ts';
import { Unreadable } from '../faults.ts';
import { textOf, type Filled } from '../sheet.ts';
import { dated, qualifier, YES_OR_NO } from './columns.ts';
import { readTradeDay } from './dates.ts';

// Columns that give no term, but can change what a row means. To pass one over would book something else than the
// file says.

const anyOf = (words: string): RegExp => new RegExp(`^(${words.trim().replace(/\s+/g, '|')})$`, 'i');

const STANDING = anyOf(`new add insert active live open ok valid done agreed approved accepted booked cleared completed?
  concluded confirmed executed filled matched registered traded verified buy sell final official published settled
  planned scheduled successful neu aktiv gültig abgeschlossen bestätigt ausgeführt gebucht endgültig geplant kauf verkauf
  nouveau actif valide validée? confirmée? exécutée? conclue? définitif prévue? planifiée? achat vente`);
const FALLEN =
  anyOf(`cancel cancellation cxl delete void reversed reversal rejected withdrawn postponed storno stornierung
  abgelehnt verschoben annulation rejetée? reportée?`);
const STRUCK_OUT = 'cancell?ed|deleted|voided|busted|annulled|storniert|gelöscht|abgesagt|annul[ée]e?|supprim[ée]e?';
/** These words say enough at the start of a remark, as in "Cancelled by the broker". */
const FALLEN_REMARK = new RegExp(String.raw`^\P{L}*((trade|deal|auction) )?(${STRUCK_OUT})(?!\p{L})`, 'iu');
const NOTHING = anyOf('[-–] n/a null none');
const CONTRACTS = anyOf(String.raw`lots? contracts? lot\(s\) kontrakte? contrats?`);
const ALLOWANCES = anyOf('allowances? quotas? zertifikate? euaa?s? t tonne[ns]? tco[2₂]e?');
const IN_EUROS = anyOf('(eur|euros?|€)((/|per|pro|par)(mwh|t|tonne|tco[2₂]e?|euaa?|allowance))?');
const PER_UNIT = anyOf('mwh t tonne tco[2₂]e?');
const EXCHANGE_TIME = anyOf('ces?t mes?z cet/cest mez/mesz europe/(berlin|paris) local');
/** A column "Zone" more often holds a market area. */
const NO_TIME_ZONE = /^(?!utc|gmt|bst$|[ew]es?t$|[+-]\d|(europe|america|asia)\/)/i;
const ONLY_ADDS = 'An import books every row as one that stands. Remove the row, or leave it out with --where';

/** The status of an invoice, the currency of a fee and a business unit say nothing of the row's terms. */
const OF_SOMETHING_ELSE = String.raw`\b(fees?|commission|brokerage|courtage|frais|gebühr|provision|business|org|geschäfts?einheit|clearing status|payment|invoice|rechnung|reporting|remit|emir)`;

function heading(...forms: RegExp[]): RegExp {
  return new RegExp(`^(?!.*${OF_SOMETHING_ELSE}).*(${forms.map(({ source }) => source).join('|')})`, 'u');
}

const UNIT_HEADING = heading(/(^| )(units?|uom|unité|\p{L}*einheit)$/u, /^unit[ée]? (of|de) /);
const PRICE_UNIT_HEADING = heading(
  /^(price (unit|uom)|preiseinheit|unit[ée] de prix)$/,
  /\b(currency|ccy|curr|devise|monnaie)\b|w(ä|ae)hrung/,
);

function allowing(forms: readonly RegExp[], cause: string) {
  const read = (cell: Filled): undefined | Unreadable => {
    const text = textOf(cell);
    const isAllowed = forms.some((form) => form.test(text.replace(/\s/g, '')));
    return isAllowed ? undefined : new Unreadable(`${quoted(text)} ${cause}`, text);
  };
  return { read };
}

function readCancelled(cell: Filled): undefined | Unreadable {
  const isCancelled = YES_OR_NO.read(cell) !== false && !NOTHING.test(textOf(cell));
  return isCancelled ? new Unreadable(`The row is marked as cancelled. ${ONLY_ADDS}.`, 'cancelled') : undefined;
}

function readActive(cell: Filled): undefined | Unreadable {
  const isInactive = YES_OR_NO.read(cell) === false;
  return isInactive
    ? new Unreadable(`The row is marked as not in force. ${ONLY_ADDS}.`, 'inactive')
    : checkNotFallen(textOf(cell));
}

/** For a cell of a column that is not read, whatever its name. */
export function checkNotFallen(text: string): Unreadable | undefined {
  const isFallen = FALLEN.test(text) || FALLEN_REMARK.test(text);
  return isFallen ? new Unreadable(`The row is marked ${quoted(text)}. ${ONLY_ADDS}.`, text) : undefined;
}

export const STATUS_COLUMNS = {
  status: qualifier(
    allowing([STANDING], `is not known as the status of a row that stands. ${ONLY_ADDS}.`),
    heading(/status$|\bstatu[st]\b/, /^(trade |deal )?(state|action|aktion|zustand|[ée]tat)( type)?$/),
    'only one that stands, such as new, confirmed or final',
  ),
  cancelled: qualifier(
    { read: readCancelled },
    new RegExp(
      `^(is ?|date d )?(${STRUCK_OUT}|cancel|cancellation|void|storno|annulation) ?(flag|kennzeichen|date|datum|time|at|on|by|am|le)?$`,
    ),
    'only no',
  ),
  active: qualifier({ read: readActive }, /^(is ?)?(active|valid|aktiv|gültig|actif|valide)$/, 'anything but no'),
};

const NOT_IN_EUROS = 'is not euros for each MWh or tonne. Convert the prices.';
const NOT_EXCHANGE_TIME = 'is not exchange time. Write its offset after each time, as in 09:00+00:00.';

export const CURRENCY = qualifier(
  allowing([IN_EUROS, PER_UNIT], NOT_IN_EUROS),
  PRICE_UNIT_HEADING,
  'only EUR, EUR/MWh or EUR/t',
);
export const UNIT_OF_PRICES = qualifier(
  allowing([IN_EUROS, PER_UNIT, CONTRACTS, /^mw$/i], NOT_IN_EUROS),
  UNIT_HEADING,
  'as for the currency, or the unit of a volume: lots or MW',
);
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
  allowing([EXCHANGE_TIME], NOT_EXCHANGE_TIME),
  /^(time ?zone|tz|zeitzone|fuseau( horaire)?|utc offset)$/,
  'only exchange time, such as CET',
);
export const ZONE = qualifier(
  allowing([EXCHANGE_TIME, NO_TIME_ZONE], NOT_EXCHANGE_TIME),
  /^zone$/,
  'anything but another time zone',
);

/** A stamp of today beside an earlier date is that of the export. */
const TRADE_DAY = { ...dated(readTradeDay), combine: (one: Day, other: Day) => (one < other ? one : other) };

const dateHeading = (...forms: string[]): RegExp =>
  new RegExp(`^(${forms.join('|')})( (ces?t|mes?z|utc|gmt|bst|uk|local))*$`);

export const TRADE_DATE = qualifier(
  TRADE_DAY,
  dateHeading(
    '(trade|traded|trading|deal|exec|execution|executed|transact|transaction) ?(date ?time|date|dt|day|time ?stamp|time|at|on)',
    'date of (trade|deal|execution|transaction)',
    '(handels|abschluss|geschäfts|ausführungs|transaktions)(tag|datum|zeit|zeitpunkt)',
    'date (de |d |du )?(transaction|n[ée]gociation|op[ée]ration|ex[ée]cution|conclusion|trade|deal)',
  ),
  'only today, for a trade that is not yet registered',
);
export const ANY_DATE = qualifier(
  TRADE_DAY,
  dateHeading('date ?time|date|day|time ?stamp|time|datum|zeitstempel|horodatage'),
  'as for the trade date, if the row has none',
);
