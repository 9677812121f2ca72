import type { Case, CaseOutcome, CaseStatus, CaseStep } from '../records/surveillance.ts';
import type { Caller } from '../records/user.ts';
import { findUser } from '../reference/members.ts';
import type { State } from '../state/state.ts';
import {
  amended,
  checkCount,
  checkText,
  MAX_NAME_LENGTH,
  MAX_PROSE_LENGTH,
  serialOf,
  type Optional,
} from '../values/input.ts';
import { invalid, notFound, reject, Rejection } from '../values/rejection.ts';

interface CaseUpdate {
  readonly assignee?: Optional<string>;
  readonly note?: Optional<string>;
  readonly alerts?: Optional<readonly string[]>;
  readonly status?: Optional<CaseStatus>;
  readonly outcome?: Optional<CaseOutcome>;
}

const MAX_ALERTS = 1000;

export function openCase(state: State, input: CaseUpdate & { readonly title: string }, caller: Caller) {
  const { title } = input;
  const standing = { status: 'OPEN', outcome: null, assigneeId: null } as const;
  const opened = { id: state.journal.next, title, openedAt: state.now, alertIds: [], ...standing };
  return checkText('title', title, MAX_NAME_LENGTH) ?? takeStep(state, opened, input, caller);
}

export function updateCase(state: State, input: CaseUpdate & { readonly case: string }, caller: Caller) {
  const current = state.tables.cases.get(serialOf(input.case));
  if (current === undefined) return notFound('case', input.case);
  if (input.assignee === undefined && (input.note ?? input.alerts?.[0] ?? input.status ?? input.outcome) == null)
    return invalid('Give an assignee, a note, alerts or a status.');
  return checkProgress(current, input) ?? takeStep(state, current, input, caller);
}

/** A case is closed with an outcome, and neither closed nor reopened without a word on why. */
function checkProgress({ id, status: from }: Case, { status, outcome, note }: CaseUpdate): Rejection | undefined {
  const closes = status === 'CLOSED';
  if (from === 'CLOSED' && (closes || status == null))
    return reject('NO_LONGER_OPEN', null, `The case ${id} is closed; give another status to reopen it.`);
  if (closes !== (outcome != null)) return invalid('The status CLOSED and an outcome go together.');
  if ((closes || from === 'CLOSED') && note == null) return invalid('Closing or reopening a case needs a note.');
  return undefined;
}

function takeStep(state: State, current: Case, work: CaseUpdate, { user }: Caller) {
  const alerts = work.alerts ?? [];
  const added = [...new Set(alerts.map(serialOf))].filter((id) => !current.alertIds.includes(id));
  const alertIds = [...current.alertIds, ...added];
  const rejection =
    checkText('note', work.note, MAX_PROSE_LENGTH) ??
    checkAssignee(state, work.assignee) ??
    checkCount("The case's list of alerts", alertIds, MAX_ALERTS) ??
    checkAlerts(state, alerts);
  if (rejection) return rejection;

  const standing = {
    status: work.status ?? current.status,
    outcome: work.outcome ?? null,
    assigneeId: amended(work.assignee, current.assigneeId),
  };
  const changed: Case = { ...current, ...standing, alertIds };
  const step: CaseStep = {
    id: state.journal.next,
    caseId: current.id,
    at: state.now,
    userId: user.id,
    note: work.note ?? null,
    alertIds: added,
    ...standing,
  };
  state.tables.cases.save(changed);
  state.tables.caseSteps.save(step);
  state.journal.record({ kind: 'CaseWorked', step });
  return { case: changed };
}

function checkAssignee(state: State, id: Optional<string>): Rejection | undefined {
  if (id == null) return undefined;
  const user = findUser(state, id);
  if (user instanceof Rejection) return user;
  return user.memberId === null && !user.disabled ? undefined : invalid(`${id} is no active user of the exchange.`);
}

function checkAlerts(state: State, ids: readonly string[]): Rejection | undefined {
  const unknown = ids.find((id) => state.tables.alerts.get(serialOf(id)) === undefined);
  return unknown === undefined ? undefined : notFound('alert', unknown);
}
