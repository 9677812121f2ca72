// `kontor/testing`. Programs depend on every name here: add to them, and never change or remove one.
export { RequestError } from '../memory/request-error.ts';
export { startVenue, type TestVenue, type VenueOptions } from './start-venue.ts';
