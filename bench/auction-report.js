// Holds each auction of an EEX primary auction report again, with bids made to fit its row, and compares the results.
// docs/rules/auctions.md says what that shows.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Exchange, newVenue } from '../dist/exchange/exchange.js';
import { Money } from '../dist/exchange/values/money.js';
import { addDays, instantAt } from '../dist/exchange/values/time.js';

const LOT = 500;

/** The report's column for each figure of a result. */
const COLUMNS = {
  clearingPrice: 'Auction Price €/tCO2',
  revenue: 'Total Revenue €',
  coverRatio: 'Cover Ratio',
  volume: 'Auction Volume tCO2',
  totalBidVolume: 'Total Amount of Bids',
  lowestBid: 'Minimum Bid €/tCO2',
  highestBid: 'Maximum Bid €/tCO2',
  bids: 'Number of bids submitted',
  successfulBids: 'Number of successful bids',
  bidders: 'Total Number of Bidders',
  successfulBidders: 'Number of Successful Bidders',
  bidsPerBidder: 'Average number of bids per bidder',
  averageBidSize: 'Average bid size',
  meanVolumeBid: 'Average volume bid per bidder',
  meanVolumeWon: 'Average volume won per bidder',
};

/** The columns after `Country` hold each auctioneer's revenue. */
function readReport(path) {
  const text = readFileSync(path, 'utf8');
  assert(!text.includes('"'), 'The file must have no quoted cells.');
  const [head, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const missing = ['Date', 'Country', ...Object.values(COLUMNS)].filter((column) => !head.includes(column));
  assert(missing.length === 0, `The file lacks the columns ${missing.join(', ')}.`);
  return lines.map((cells) => {
    const cellOf = (column) => cells[head.indexOf(column)];
    const revenues = cells.map((cell, column) => [`state-${column}`, Number(cell)]).slice(head.indexOf('Country') + 1);
    return {
      date: cellOf('Date'),
      revenues: revenues.filter(([, revenue]) => revenue > 0),
      ...Object.fromEntries(Object.entries(COLUMNS).map(([figure, column]) => [figure, Number(cellOf(column))])),
    };
  });
}

/** `count` bids for `volume` in all, in even steps from one price to another. */
function ladder(count, volume, [from, to], bidderOf) {
  const lotsUpTo = (index) => Math.floor(((volume / LOT) * index) / count);
  return Array.from({ length: count }, (_, index) => ({
    bidder: bidderOf(index),
    quantity: LOT * (lotsUpTo(index + 1) - lotsUpTo(index)),
    price: (from + ((to - from) * index) / Math.max(count - 1, 1)).toFixed(2),
  }));
}

/** The bid at the price asks for a lot more than is left, and the losers come first, so that the exchange must sort. */
function bidsFor(row) {
  const { clearingPrice, successfulBids, volume } = row;
  const [last, ...above] = ladder(
    successfulBids,
    volume,
    [clearingPrice + 0.01, row.highestBid],
    (index) => index % row.successfulBidders,
  );
  const below = ladder(
    row.bids - successfulBids,
    row.totalBidVolume - volume - LOT,
    [row.lowestBid, clearingPrice - 0.01],
    (index) => (row.successfulBidders + index) % row.bidders,
  );
  return [...below, { ...last, quantity: last.quantity + LOT, price: clearingPrice.toFixed(2) }, ...above];
}

/** The auction as it ends, on an exchange of its own. */
function hold(row) {
  const exchange = new Exchange(newVenue(instantAt(addDays(row.date, -1), '09:00'), true));
  const send = (kind, input, userId = 'operator') => {
    const { now, position } = exchange.venue;
    const { outcome } = exchange.apply({ kind, input, userId, secret: `secret-${position}` }, now);
    assert(!outcome.rejection, `${kind}: ${outcome.rejection?.message}`);
    return outcome;
  };
  const [opensAt, closesAt, expiresAt] = ['09:00', '11:00', '23:00'].map((time) => instantAt(row.date, time));
  const terms = { commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', tickSize: '0.01', lotSize: LOT };
  send('defineProduct', { id: 'EUA', name: 'Allowances', group: 'EUA', ...terms });
  send('listInstrument', { id: 'EUA', product: 'EUA', expiresAt, contractVolume: '1' });
  for (let index = 0; index < row.bidders; index++) {
    const id = `bidder-${index}`;
    send('admitMember', { id, name: id, roles: ['AUCTION_BIDDER', 'CLEARING_MEMBER'] });
    send('createUser', { id, role: 'TRADER', member: id });
  }

  // The report gives no volume by state, only its revenue.
  const offers = row.revenues.map(([auctioneer, revenue]) => ({
    auctioneer,
    volume: new Money(revenue).div(row.clearingPrice).round().toNumber(),
  }));
  for (const { auctioneer: id } of offers) send('admitMember', { id, name: id, roles: ['AUCTIONEER'] });
  const auction = String(send('scheduleAuction', { instrument: 'EUA', opensAt, closesAt, offers }).auction.id);
  for (const { auctioneer } of offers) send('confirmDelivery', { auction, auctioneer });
  send('advanceClock', { to: opensAt });
  for (const { bidder, ...bid } of bidsFor(row))
    send('placeBid', { auction, account: 'P1', ...bid }, `bidder-${bidder}`);
  send('advanceClock', { to: instantAt(row.date, '11:15') });
  return exchange.takeChanges().rows.auctions[0];
}

/** By figure: what the report has, and what the exchange worked out. */
function compare(row) {
  const { result, cancellation } = hold(row);
  assert(result, `It was cancelled with ${cancellation}.`);
  const figures = {
    ...result,
    meanVolumeBid: result.volumeBidPerBidder.mean,
    meanVolumeWon: result.volumeWonPerBidder.mean,
  };
  const split = result.revenueByAuctioneer.map(({ auctioneerId, revenue }) => [auctioneerId, Number(revenue)]);
  return [
    ['split by state', row.revenues.join(' '), split.join(' ')],
    ...Object.keys(COLUMNS).map((figure) => [figure, row[figure], Number(figures[figure])]),
  ];
}

function main([path, ...rest]) {
  assert(path && rest.length === 0, 'Usage: node bench/auction-report.js FILE.csv');
  const rows = readReport(path);
  const matches = new Map();
  for (const row of rows) {
    try {
      for (const [figure, reported, found] of compare(row)) {
        matches.set(figure, (matches.get(figure) ?? 0) + Number(reported === found));
        if (reported !== found) console.log(`${row.date}: ${figure} is ${reported}, but works out as ${found}.`);
      }
    } catch (error) {
      console.log(`${row.date} could not be held. ${error.message}`);
    }
  }
  for (const [figure, count] of matches) console.log(`${figure}: ${count} of ${rows.length}`);
}

try {
  main(process.argv.slice(2));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
