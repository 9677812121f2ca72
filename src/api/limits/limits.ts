/** The API's limits. Past any of them a request is refused at once, with a message that names the limit. */
export const API_LIMITS = {
  bodyBytes: 1024 * 1024,
  /** Of an HTTP request whose body is a list. */
  operationsPerBatch: 100,
  documentTokens: 10_000,
  /** Comments count as no tokens but take memory, and each error is located by counting lines. */
  documentLines: 20_000,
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
  /** Of one reply as JSON, or of all replies to a batch. */
  replyBytes: 32 * 1024 * 1024,
  /** The memory of replies that are being built or have not left yet. */
  replyBytesPerUser: 64 * 1024 * 1024,
  replyBytesPerNode: 128 * 1024 * 1024,
  /** The memory of the operations that wait or stream on sockets. */
  requestBytesPerUser: 40 * 1024 * 1024,
  requestBytesPerNode: 80 * 1024 * 1024,
  /** Below the root. The last of them stops the reply. */
  fieldErrors: 100,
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
