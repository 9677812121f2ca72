import type { Instrument } from '../../../exchange/records/instrument.ts';
import type { Delivery, LoadProfile } from '../../../exchange/values/delivery.ts';
import { present } from '../../../exchange/values/invariant.ts';
import { addDays, dayOf, formatInstant, type Day } from '../../../exchange/values/time.ts';
import type { Elements } from '../xml.ts';
import { ENERGY_CODES, type Contract, type Reportable } from './contracts.ts';
import type { Reference } from './reference.ts';
import { amount, contractCode, shortened } from './values.ts';

const MAX_NAME_LENGTH = 200;

/** In exchange time. */
const LOADS: Readonly<Record<LoadProfile | 'NONE', { type: string; days?: string; from: string; until: string }>> = {
  BASE: { type: 'BL', from: '00:00:00', until: '24:00:00' },
  PEAK: { type: 'PL', days: 'MOtoFR', from: '08:00:00', until: '20:00:00' },
  GAS_DAY: { type: 'GD', from: '06:00:00', until: '06:00:00' },
  NONE: { type: 'OT', from: '00:00:00', until: '24:00:00' },
};

const DURATIONS_BY_MONTHS: Readonly<Record<number, string>> = { 1: 'M', 3: 'Q', 6: 'S', 12: 'Y' };

/** An entry of the contract list. That of a combination spans its legs. */
export function contractReport(reportable: Reportable, reference: Reference): Elements {
  const { instrument, product, legs } = reportable;
  const ofLegs = (value: (leg: Contract) => string | undefined): (string | undefined)[] => [
    ...new Set(legs.map(value)),
  ];
  const shared = (value: (leg: Contract) => string): string | undefined =>
    ofLegs(value).length === 1 ? value(legs[0]) : undefined;
  return {
    contractId: contractCode(instrument.id),
    contractName: shortened(`${instrument.id} ${product.name}`, MAX_NAME_LENGTH),
    contractType: instrument.legs ? 'SP' : typeOf(legs[0]),
    energyCommodity: ofLegs((leg) => ENERGY_CODES[leg.product.commodity]),
    settlementMethod: legs.some((leg) => leg.product.kind === 'SPOT') ? 'P' : 'C',
    organisedMarketPlaceIdentifier: { mic: reference.mic },
    lastTradingDateTime: formatInstant(instrument.expiresAt),
    optionDetails: optionDetails(instrument),
    deliveryPointOrZone: ofLegs((leg) => reference.zoneOf(leg)),
    deliveryStartDate: ofLegs(startDate).sort().at(0),
    deliveryEndDate: ofLegs(endDate).sort().at(-1),
    duration: shared((leg) => durationOf(periodOf(leg))) ?? 'O',
    loadType: shared((leg) => loadOf(leg).type) ?? 'OT',
    deliveryProfile: legs.map(deliveryProfile),
  };
}

function typeOf({ product, delivered }: Contract): string {
  if (product.kind === 'OPTION') return delivered.kind === 'FUTURE' ? 'OP_FU' : 'OP';
  if (product.kind === 'FUTURE') return 'FU';
  return product.marketModel === 'SEALED_AUCTION' ? 'AU' : 'CO';
}

function optionDetails({ optionType, strike, expiresAt }: Instrument): Elements | undefined {
  if (optionType === null || strike === null) return undefined;
  return {
    optionStyle: 'E',
    optionType: optionType === 'CALL' ? 'C' : 'P',
    // The instant of expiry is the first at which it no longer trades.
    optionExerciseDate: dayOf(expiresAt - 1),
    optionStrikePrice: amount(strike),
  };
}

function deliveryProfile(contract: Contract): Elements {
  const { days, from, until } = loadOf(contract);
  return {
    loadDeliveryStartDate: startDate(contract),
    loadDeliveryEndDate: endDate(contract),
    daysOfTheWeek: days,
    loadDeliveryStartTime: from,
    loadDeliveryEndTime: until,
  };
}

const loadOf = ({ profile }: Contract) => LOADS[profile ?? 'NONE'];
const periodOf = ({ delivery }: Contract): Delivery => present(delivery, 'a delivery period');
const startDate = (contract: Contract): Day => periodOf(contract).firstDay;

/** A gas day ends on the morning of the next date. */
function endDate(contract: Contract): Day {
  return addDays(periodOf(contract).lastDay, contract.profile === 'GAS_DAY' ? 1 : 0);
}

function durationOf({ firstDay, lastDay }: Delivery): string {
  if (firstDay === lastDay) return 'D';
  if (addDays(firstDay, 6) === lastDay) return 'W';
  const dayAfter = addDays(lastDay, 1);
  if (!firstDay.endsWith('-01') || !dayAfter.endsWith('-01')) return 'O';
  const monthOf = (day: Day): number => Number(day.slice(0, 4)) * 12 + Number(day.slice(5, 7));
  return DURATIONS_BY_MONTHS[monthOf(dayAfter) - monthOf(firstDay)] ?? 'O';
}
