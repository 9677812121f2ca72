import { Fills } from '../account/fills.tsx';
import { useRights } from '../client/rights.ts';
import { Objections } from '../supervision/objections.tsx';
import { Panel, TabbedPanel } from '../ui/panel.tsx';
import { BrokerTradeForm, OfferForm } from './entry-forms.tsx';
import { GiveUps } from './give-ups.tsx';
import { Registrations } from './registrations.tsx';
import { VolumeAuctions } from './volume-auctions.tsx';

export function RegistrationView() {
  const { registers, isBroker, isTradingBroker } = useRights();
  const forms = {
    ...(isBroker && { 'Broker trade': <BrokerTradeForm /> }),
    ...((isTradingBroker || !isBroker) && { Offer: <OfferForm /> }),
  };
  return (
    <main className={registers ? 'registration with-entry' : 'registration'}>
      {registers && <TabbedPanel area="entry" tabs={forms} />}
      <Panel title="Registrations" area="registrations">
        <Registrations />
      </Panel>
      <Panel title="Give-ups" area="give-ups">
        <GiveUps />
      </Panel>
      <Panel title="Volume auctions" area="volume">
        <VolumeAuctions />
      </Panel>
      <TabbedPanel area="trades" tabs={{ Fills: <Fills />, Objections: <Objections /> }} />
    </main>
  );
}
