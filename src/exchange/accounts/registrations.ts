import type { Registration } from '../records/registration.ts';
import type { State } from '../state/state.ts';
import { SIDES } from '../values/side.ts';

export function saveRegistration(state: State, changed: Omit<Registration, 'partyIds'>): Registration {
  const onSides = SIDES.map((side) => changed.sides[side]).flatMap((side) => [
    side.memberId,
    side.confirmerId,
    side.commitment?.giveUp?.toId,
  ]);
  const partyIds = [...new Set([changed.initiatorId, ...onSides])].filter((id) => id != null);
  const registration = { ...changed, partyIds };
  state.tables.registrations.save(registration);
  state.journal.record({ kind: 'RegistrationChanged', registration });
  return registration;
}
