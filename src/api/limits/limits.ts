/** The API's limits. Past any of them a request is refused at once, with a message that names the limit. */
export const API_LIMITS = {
  bodyBytes: 1024 * 1024,
  documentTokens: 10_000,
  /** With fragments written out. */
  documentFields: 1000,
  /** Validation compares each pair of fields that share a name, arguments included. */
  repeatsOfOneField: 20,
  rootFields: 50,
  depth: 12,
  /** About the number of values in the reply. */
  cost: 200_000,
  /** The same for all of one user's queries that are running or waiting. */
  costInHand: 2_000_000,
  pageSize: 1000,
  unpagedRows: 5000,
  /** For each user; 0 turns it off. */
  requestsPerSecond: 500,
  socketsPerUser: 64,
  subscriptionsPerSocket: 100,
  /** What a socket may leave unread and still send requests. */
  unreadBytes: 32 * 1024 * 1024,
  /** How long a subscriber may take over what was waiting for it. */
  subscriberLagMilliseconds: 5000,
};

export type ApiLimits = typeof API_LIMITS;
