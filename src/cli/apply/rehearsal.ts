import { randomUUID } from 'node:crypto';
import { coerceInputValue } from 'graphql';
import type { Command, CommandKind } from '../../exchange/commands.ts';
import { Exchange, newVenue } from '../../exchange/exchange.ts';
import { OPERATOR } from '../../exchange/records/user.ts';
import { invalid, notFound, quoted, type Rejection } from '../../exchange/values/rejection.ts';
import { explain } from '../wording.ts';
import { VenueFileError, type Fault } from './faults.ts';
import type { Holders } from './holders.ts';
import { create, type Step } from './plan.ts';
import { inputOf, isLimit, nameOf, type DeclaredEntry, type Entry } from './sections.ts';
import type { Survey } from './survey.ts';
import { isTerms, show, type Terms } from './terms.ts';

interface Refused<S> {
  readonly step: S;
  readonly rejection: Rejection;
}

/**
 * Tries the steps on a pure exchange that has the venue's reference data, so that a file is checked by the very rules
 * that will judge it. Returns them in an order that works, or throws what the rules refuse in any order.
 */
export function rehearse(
  steps: readonly Step<DeclaredEntry>[],
  venue: Survey,
  holders: Holders,
): Step<DeclaredEntry>[] {
  if (steps.length === 0) return [];
  const stage = new Stage(venue.now, holders);
  // What cannot be set up again is of no account: contracts that have expired, and members that the token sees in part.
  stage.run(create(venue.entries.filter(({ section }) => !isLimit(section))));
  const { accepted, refused } = stage.run(steps);

  // The venue may have a contract that its product's present schedule would not list. It judges an option on that.
  const isDeferred = ({ step: { input }, rejection }: Refused<Step>): boolean => {
    const underlying = isTerms(input.option) ? show(input.option.underlying) : '';
    return venue.scheduledIds.has(underlying) && rejection.message === notFound('instrument', underlying).message;
  };
  const faulty = refused.filter((each) => !isDeferred(each));
  if (faulty.length > 0) throw new VenueFileError(rootCauses(faulty).map(faultOf));
  return [...accepted, ...refused.map(({ step }) => step)];
}

class Stage {
  readonly #exchange: Exchange;
  readonly #riskManagers = new Map<string, string>();

  constructor(
    private readonly now: number,
    private readonly holders: Holders,
  ) {
    this.#exchange = new Exchange(newVenue(now, true));
  }

  /** A rejection changes nothing, so a step that came too early is simply tried again. */
  run<S extends Step>(steps: readonly S[]): { accepted: S[]; refused: Refused<S>[] } {
    const accepted: S[] = [];
    for (let pending = steps; ;) {
      const refused: Refused<S>[] = [];
      for (const step of pending) {
        const rejection = this.#try(step);
        if (rejection) refused.push({ step, rejection });
        else accepted.push(step);
      }
      if (refused.length === pending.length) return { accepted, refused };
      pending = refused.map(({ step }) => step);
    }
  }

  #try({ entry, mutation, input }: Step): Rejection | undefined {
    const holder = this.holders.of(entry);
    if (holder === undefined) return this.#explainNoHolder(entry);
    return this.#send(holder === null ? OPERATOR.id : this.#riskManagerOf(holder), mutation, input);
  }

  #explainNoHolder(entry: Entry): Rejection {
    const { member } = entry.terms;
    if (typeof member !== 'string') return invalid('Only the exchange holds a limit for all members; name the member.');
    if (!this.holders.knowsMemberOf(entry)) return notFound('member', member);
    return invalid(
      `${member} has no clearing ${entry.terms.holder === 'CLEARING_HOUSE' ? 'house' : 'member'} to be the holder.`,
    );
  }

  #riskManagerOf(member: string): string {
    const id = this.#riskManagers.get(member) ?? randomUUID();
    if (!this.#riskManagers.has(member) && !this.#send(OPERATOR.id, 'createUser', { id, role: 'RISK_MANAGER', member }))
      this.#riskManagers.set(member, id);
    return id;
  }

  #send(userId: string, kind: CommandKind, terms: Terms): Rejection | undefined {
    const input = coerceInputValue(terms, inputOf(kind)) as Command['input'];
    const { outcome } = this.#exchange.apply({ kind, input, userId, secret: randomUUID() }, this.now);
    return 'rejection' in outcome ? outcome.rejection : undefined;
  }
}

/** Leaves out the steps that miss something only because its own entry was refused. */
function rootCauses(refused: readonly Refused<Step<DeclaredEntry>>[]): Refused<Step<DeclaredEntry>>[] {
  const names = refused.flatMap(({ step: { action, entry } }) =>
    action === 'create' ? [entry.terms.id, entry.terms.group].filter((name) => typeof name === 'string') : [],
  );
  const absent = new Set(names.map(quoted));
  const causes = refused.filter(({ step, rejection: { code, message } }) => {
    const missed = code === 'NOT_FOUND' ? /".*"/.exec(message)?.[0] : undefined;
    if (missed === undefined) return true;
    // Else it is the stand-in for a holder that is missed.
    const isNamed = JSON.stringify(step.input).includes(missed);
    return isNamed && !absent.has(missed);
  });
  return causes.length > 0 ? causes : [...refused];
}

/** On the line of the term whose value or name the rejection gives, else on the entry's first. */
function faultOf({ step: { entry }, rejection }: Refused<Step<DeclaredEntry>>): Fault {
  const value = /".*"/.exec(rejection.message)?.[0];
  const [firstWord = ''] = rejection.message.split(' ');
  const lines = [...entry.lines].reverse();
  const named = value && lines.find(([term]) => JSON.stringify(entry.terms[term]).includes(value));
  const line = entry.lines.get(firstWord) ?? (named ? named[1] : entry.line);
  return { line, message: `${nameOf(entry)}: ${explain(rejection)}` };
}
