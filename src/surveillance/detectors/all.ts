import { auctionConcentration } from './auction-concentration.ts';
import { crossTrade } from './cross-trade.ts';
import type { Detector } from './detector.ts';
import { frontRunning } from './front-running.ts';
import { markingTheClose } from './marking-the-close.ts';
import { momentumIgnition } from './momentum-ignition.ts';
import { offMarketRegistration } from './off-market-registration.ts';
import { preArrangedTrade } from './pre-arranged-trade.ts';
import { quoteStuffing } from './quote-stuffing.ts';
import { spoofing } from './spoofing.ts';
import { washTrade } from './wash-trade.ts';

/** The watch hands each the memory that it made itself, whatever its type. */
export const DETECTORS = [
  crossTrade,
  preArrangedTrade,
  washTrade,
  spoofing,
  quoteStuffing,
  momentumIgnition,
  markingTheClose,
  frontRunning,
  offMarketRegistration,
  auctionConcentration,
] as readonly Detector<unknown>[];
