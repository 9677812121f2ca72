import { readFileSync } from 'node:fs';
import { makeExecutableSchema } from '@graphql-tools/schema';
import type { GraphQLSchema } from 'graphql';
import { guardRootFields } from './guard.ts';
import { meterFields } from './limits/meter.ts';
import { administration } from './resolvers/administration.ts';
import { alerts } from './resolvers/alerts.ts';
import { auctions } from './resolvers/auctions.ts';
import { audit } from './resolvers/audit.ts';
import { books } from './resolvers/books.ts';
import { cases } from './resolvers/cases.ts';
import { crossRequests } from './resolvers/cross-requests.ts';
import { detection } from './resolvers/detection.ts';
import { gas } from './resolvers/gas.ts';
import { identifiers } from './resolvers/identifiers.ts';
import { journal } from './resolvers/journal.ts';
import { limits } from './resolvers/limits.ts';
import { mandates } from './resolvers/mandates.ts';
import { members } from './resolvers/members.ts';
import { objections } from './resolvers/objections.ts';
import { orders } from './resolvers/orders.ts';
import { positions } from './resolvers/positions.ts';
import { postTrade } from './resolvers/post-trade.ts';
import { products } from './resolvers/products.ts';
import { quotes } from './resolvers/quotes.ts';
import { registrations } from './resolvers/registrations.ts';
import { statistics } from './resolvers/statistics.ts';
import { supervision } from './resolvers/supervision.ts';
import { time } from './resolvers/time.ts';
import { trades } from './resolvers/trades.ts';
import { volumeAuctions } from './resolvers/volume-auctions.ts';
import { scalars } from './scalars.ts';
import { recogniseResends } from './streams/resends.ts';

let built: GraphQLSchema | undefined;
/** It holds nothing of a node, so all that run in one process share it. */
export const apiSchema = (): GraphQLSchema => (built ??= createSchema());

function createSchema(): GraphQLSchema {
  const schema = makeExecutableSchema({
    typeDefs: readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8'),
    resolvers: [
      scalars,
      time,
      members,
      products,
      identifiers,
      orders,
      quotes,
      books,
      trades,
      positions,
      statistics,
      limits,
      supervision,
      registrations,
      mandates,
      volumeAuctions,
      administration,
      objections,
      postTrade,
      auctions,
      gas,
      journal,
      crossRequests,
      audit,
      alerts,
      detection,
      cases,
    ],
  });
  guardRootFields(schema);
  recogniseResends(schema);
  meterFields(schema);
  return schema;
}
