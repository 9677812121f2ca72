import {
  assertEnumType,
  assertInputObjectType,
  assertObjectType,
  GraphQLInputObjectType,
  type GraphQLObjectType,
} from 'graphql';
import { apiSchema } from '../../api/schema.ts';
import type { CommandKind } from '../../exchange/commands.ts';
import { present } from '../../exchange/values/invariant.ts';
import { show, type Terms } from './terms.ts';

/** One list of a venue file. The terms of its entries are the input of `mutation`, as the schema has it. */
export interface Section {
  readonly name: string;
  readonly noun: string;
  readonly mutation: CommandKind;
  /** The type that shows such an entry. */
  readonly shownAs: string;
  /** The terms that tell one entry from another. */
  readonly key: readonly string[];
  /** It names the entry by `noun`. A term that it does not take can never change. */
  readonly amendment?: CommandKind;
  /** The term that `mutation` sets as often as it is sent, and removes with null. */
  readonly setting?: string;
  /** Terms that count only when the entry is created. */
  readonly initial?: readonly string[];
  /** Terms that the venue works out if they are left out. */
  readonly derived?: readonly string[];
}

export const SECTIONS = {
  members: {
    name: 'members',
    noun: 'member',
    mutation: 'admitMember',
    shownAs: 'Member',
    key: ['id'],
    amendment: 'amendMember',
  },
  products: {
    name: 'products',
    noun: 'product',
    mutation: 'defineProduct',
    shownAs: 'Product',
    key: ['id'],
    amendment: 'amendProduct',
  },
  instruments: {
    name: 'instruments',
    noun: 'instrument',
    mutation: 'listInstrument',
    shownAs: 'Instrument',
    key: ['id'],
    initial: ['settlementPrice'],
    derived: ['contractVolume'],
  },
  identifiers: {
    name: 'identifiers',
    noun: 'identifier',
    mutation: 'setIdentifier',
    shownAs: 'Identifier',
    key: ['scope', 'subject', 'scheme'],
    setting: 'value',
  },
  orderLimits: {
    name: 'orderLimits',
    noun: 'order limit',
    mutation: 'setOrderLimit',
    shownAs: 'OrderLimit',
    key: ['holder', 'member', 'userGroup', 'productGroup', 'product', 'tradingType', 'timeSpreads'],
    setting: 'maxQuantity',
  },
  positionLimits: {
    name: 'positionLimits',
    noun: 'position limit',
    mutation: 'setPositionLimit',
    shownAs: 'PositionLimit',
    key: ['holder', 'member', 'user', 'product', 'tradingType'],
    setting: 'maxQuantity',
  },
  cashLimits: {
    name: 'cashLimits',
    noun: 'cash limit',
    mutation: 'setCashLimit',
    shownAs: 'CashLimit',
    key: ['holder', 'member', 'user', 'scope'],
    setting: 'amount',
  },
  // Last, so that a new user finds its limits in place.
  users: {
    name: 'users',
    noun: 'user',
    mutation: 'createUser',
    shownAs: 'User',
    key: ['id'],
    amendment: 'amendUser',
    initial: ['tokenExpiresAt'],
  },
} as const satisfies Record<string, Section>;

/** Something that a file declares, or that a venue has. */
export interface Entry {
  readonly section: Section;
  readonly terms: Terms;
}

export interface DeclaredEntry extends Entry {
  readonly line: number;
  /** Of the terms that are written out. */
  readonly lines: ReadonlyMap<string, number>;
}

export function isLimit(section: Section): boolean {
  return section.key.includes('holder');
}

export function keyOf({ section, terms }: Entry): string {
  return JSON.stringify([section.name, ...section.key.map((term) => terms[term])]);
}

/** Such as `product DE-MONTH` or `cash limit CLEARING_MEMBER UTILITY GAS_SPOT`. */
export function nameOf({ section, terms }: Entry): string {
  const words = section.key.flatMap((term) => {
    const value = terms[term] ?? false;
    return value === false ? [] : value === true ? term : show(value);
  });
  return [section.noun, ...words].join(' ');
}

export function inputOf(mutation: CommandKind): GraphQLInputObjectType {
  return assertInputObjectType(apiSchema().getType(`${mutation.charAt(0).toUpperCase()}${mutation.slice(1)}Input`));
}

export function outputOf({ shownAs }: Section): GraphQLObjectType {
  return assertObjectType(apiSchema().getType(shownAs));
}

const entryTypes = new Map<Section, GraphQLInputObjectType>();

/** The API takes a limit's holder from the token. A file names it, so that it means the same whoever applies it. */
export function entryTypeOf(section: Section): GraphQLInputObjectType {
  if (!entryTypes.has(section)) {
    const { requestId, ...terms } = inputOf(section.mutation).toConfig().fields;
    const holder = { type: assertEnumType(apiSchema().getType('LimitHolder')), defaultValue: 'EXCHANGE' };
    const fields = isLimit(section) ? { holder, ...terms } : terms;
    entryTypes.set(section, new GraphQLInputObjectType({ name: section.name, fields }));
  }
  return present(entryTypes.get(section), 'the type of an entry');
}
