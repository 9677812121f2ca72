import { useLive } from '../client/use-live.ts';
import { RestrictionsDocument } from '../generated/operations.ts';
import { words } from '../ui/format.ts';

/** What bars the user's member from trading, if anything does. */
export function Restrictions() {
  const limits = useLive(RestrictionsDocument, {}, { on: ['notices'], everySeconds: 5 }).data?.limits;
  if (!limits) return null;
  const bars = [
    ...(limits.halted ? ['Supervision has halted your member.'] : []),
    ...limits.killSwitches.map((holder) => `The ${words(holder).toLowerCase()}'s kill switch is engaged.`),
    ...limits.deactivatedProducts.map(({ id }) => `${id} is deactivated.`),
  ];
  return <strong className="alarm">{bars.join(' ')}</strong>;
}
