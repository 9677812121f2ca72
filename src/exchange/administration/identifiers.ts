import { isMic, type IdentifierScheme, type IdentifierScope } from '../records/identifier.ts';
import { findMember } from '../reference/members.ts';
import { findProduct } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import type { Optional } from '../values/input.ts';
import { keyOf } from '../values/keys.ts';
import { invalid, quoted, Rejection } from '../values/rejection.ts';

export interface SetIdentifierInput {
  readonly scope: IdentifierScope;
  readonly subject?: Optional<string>;
  readonly scheme: IdentifierScheme;
  readonly value?: Optional<string>;
}

interface Scheme {
  readonly scopes: readonly IdentifierScope[];
  readonly form: string;
  readonly isValid: (value: string, scope: IdentifierScope) => boolean;
}

const SCHEMES: Readonly<Record<IdentifierScheme, Scheme>> = {
  ACER: {
    scopes: ['VENUE', 'MEMBER'],
    form: 'nine characters, a point and a country code',
    isValid: (value) => /^\w{9}\.[A-Z]{2}$/.test(value),
  },
  LEI: { scopes: ['VENUE', 'MEMBER'], form: '20 capitals and digits that end in their check digits', isValid: isLei },
  EIC: {
    scopes: ['MEMBER', 'PRODUCT'],
    form: 'two digits, X for a member or Y, Z or W for a product, 12 more characters and the check character of all those',
    isValid: isEic,
  },
  MIC: { scopes: ['VENUE'], form: 'four capitals or digits', isValid: isMic },
};

export function setIdentifier(state: State, { scope, scheme, ...input }: SetIdentifierInput) {
  const subjectId = input.subject ?? null;
  const value = input.value ?? null;
  const { scopes, form, isValid } = SCHEMES[scheme];
  if (!scopes.includes(scope)) return invalid(`${scheme} identifies ${scopes.join(' or ')}, not ${scope}.`);
  if ((scope === 'VENUE') !== (subjectId === null))
    return invalid('subject names the member or the product, and is left out for the venue.');
  const subject = subjectId === null ? null : (scope === 'MEMBER' ? findMember : findProduct)(state, subjectId);
  if (subject instanceof Rejection) return subject;
  if (value !== null && !isValid(value, scope))
    return invalid(`${quoted(value)} is no ${scheme} code, which has ${form}.`);
  if (scheme === 'MIC' && value !== null && isPartner(state, value))
    return invalid(`${value} is the MIC of a partner exchange.`);

  const identifier = { id: keyOf(scope, subjectId ?? '*', scheme), scope, subjectId, scheme, value };
  state.tables.identifiers.save(identifier);
  return { identifier };
}

function isPartner({ tables }: State, mic: string): boolean {
  return (
    tables.products.values().some(({ partnerExchange }) => partnerExchange === mic) ||
    tables.members.values().some(({ partnerExchanges }) => partnerExchanges.includes(mic))
  );
}

/** ISO 17442: with letters read as 10 to 35, the whole leaves 1 when divided by 97. */
function isLei(value: string): boolean {
  return (
    /^[A-Z\d]{18}\d\d$/.test(value) &&
    BigInt(value.replace(/[A-Z]/g, (letter) => String(parseInt(letter, 36)))) % 97n === 1n
  );
}

/** Type X is a party. Y, Z and W are an area, a metering point and a facility, which is where energy is delivered. */
function isEic(value: string, scope: IdentifierScope): boolean {
  const form = scope === 'MEMBER' ? /^\d\dX[A-Z\d-]{12}[A-Z\d]$/ : /^\d\d[YZW][A-Z\d-]{12}[A-Z\d]$/;
  return form.test(value) && hasCheckCharacter(value);
}

/** ENTSO-E: with letters read as 10 to 35 and the hyphen as 36, weighted from 16 down to 1, the sum divides by 37. */
function hasCheckCharacter(eic: string): boolean {
  const values = Array.from(eic, (character) => (character === '-' ? 36 : parseInt(character, 36)));
  return values.reduce((sum, value, index) => sum + value * (16 - index), 0) % 37 === 0;
}
