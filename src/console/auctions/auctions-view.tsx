import { useLive } from '../client/use-live.ts';
import { AuctionDocument } from '../generated/operations.ts';
import { Missing, Note, Panel } from '../ui/panel.tsx';
import { goTo, useKeptInAddress, useRoute } from '../ui/route.ts';
import { AuctionTerms } from './auction-terms.tsx';
import { Bids } from './bids.tsx';
import { AUCTION_LIVENESS, Calendar, useCalendar } from './calendar.tsx';

export function AuctionsView() {
  const calendar = useCalendar();
  const auctions = calendar.page?.nodes;
  const usual = (auctions?.find(({ status }) => status === 'CALL') ?? auctions?.[0])?.id;
  const id = useRoute().auction ?? usual;
  // Chosen once, so that the bid form does not pass to another auction under the trader's hands.
  useKeptInAddress({ view: 'auctions', auction: id });
  return (
    <main className="auctions">
      <Calendar {...calendar} selectedId={id} onSelect={(auction) => goTo({ view: 'auctions', auction })} />
      {id === undefined ? (
        <Panel title="Auction" area="terms">
          <Note>Choose an auction.</Note>
        </Panel>
      ) : (
        <AuctionPanels key={id} id={id} />
      )}
    </main>
  );
}

function AuctionPanels({ id }: { readonly id: string }) {
  const live = useLive(AuctionDocument, { id }, AUCTION_LIVENESS);
  const auction = live.data?.auction;
  if (!auction) return <Missing what="auction" area="terms" live={live} />;
  return (
    <>
      <AuctionTerms auction={auction} />
      <Bids auction={auction} />
    </>
  );
}
