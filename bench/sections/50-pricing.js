import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { decideAuction } from '../../dist/exchange/markets/sealed-auctions/pricing.js';
import { summarize } from '../../dist/exchange/markets/sealed-auctions/result.js';
import { total } from '../../dist/exchange/values/integers.js';
import { toPrice } from '../../dist/exchange/values/price.js';

const SIZES = [10_000, 100_000];
const RUNS = 7;
/** How many prices the bids are spread over. With one, every bid is tied and needs its hash. */
const SPREADS = { 'over 1,000 prices': 1000, 'all tied': 1 };

function makeBids(count, prices) {
  return Array.from({ length: count }, (_, rank) => {
    const random = createHash('md5').update(String(rank)).digest();
    return {
      id: random.toString('hex'),
      memberId: `member ${random[0] % 30}`,
      price: toPrice('70') + toPrice('0.01') * (random.readUInt16BE(1) % prices),
      quantity: 500 * (1 + (random[3] % 20)),
      rank,
    };
  });
}

function medianMilliseconds(work) {
  const times = Array.from({ length: RUNS }, () => {
    const started = performance.now();
    work();
    return performance.now() - started;
  });
  return times.sort((a, b) => a - b)[(RUNS - 1) / 2];
}

/** Half of what is bid for is on offer. */
function price(bids) {
  const volume = 500 * Math.floor(total(bids, ({ quantity }) => quantity) / 1000);
  const { pricing } = decideAuction(
    bids,
    { market: 'PRIMARY', tieBreak: 'RANDOM', volume, priceRange: null },
    { seed: 'a seed', reservePrice: null, sellLimit: null },
  );
  assert.equal(summarize(bids, pricing, [{ auctioneerId: 'state', volume }], '1').volume, volume);
}

const sort = (bids) => bids.toSorted((a, b) => b.price - a.price || (a.id < b.id ? -1 : 1));

/** Times the price, the allocations and the statistics of an auction. It enters no orders, so it prints its own lines. */
export default function pricing() {
  for (const [spread, prices] of Object.entries(SPREADS)) {
    for (const size of SIZES) {
      const bids = makeBids(size, prices);
      const [priced, sorted] = [price, sort].map((work) => medianMilliseconds(() => work(bids)));
      const figures = `${priced.toFixed(1)} ms; a sort ${sorted.toFixed(1)} ms; ratio ${(priced / sorted).toFixed(1)}`;
      console.log(`Pricing ${size.toLocaleString('en')} bids, ${spread}: ${figures}.`);
    }
  }
  return [];
}
