import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { GraphQLError, locatedError } from 'graphql';
import { quoted } from '../../exchange/values/rejection.ts';
import type { Context } from '../context.ts';
import { apiError, formatError } from '../errors.ts';
import { admitToRead } from '../guard.ts';
import { auctionResults } from './auction-results.ts';
import { caseEvidence } from './case-evidence.ts';
import type { Export } from './export.ts';
import { readFilter } from './filter.ts';
import { Incomplete } from './incomplete.ts';
import { orderRecords } from './orders.ts';
import { remitTable1 } from './remit/table1.ts';
import { tradeRecords } from './trades.ts';

/** By the name under /exports/. */
export const EXPORTS: ReadonlyMap<string, Export> = new Map([
  ['auctions.csv', auctionResults],
  ['orders.csv', orderRecords],
  ['trades.csv', tradeRecords],
  ['remit.xml', remitTable1],
  ['case.ndjson', caseEvidence],
]);

export async function sendExport(
  name: string,
  query: unknown,
  context: Context,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const refuse = (status: number, error: GraphQLError): FastifyReply =>
    reply.code(status).send({ errors: [formatError(error, context.logger)] });
  const file = EXPORTS.get(name);
  if (file === undefined) return refuse(404, apiError('BAD_REQUEST', `There is no export ${quoted(name)}.`));
  const { role } = context.viewer.user;
  if (!file.roles.includes(role))
    return refuse(403, apiError('FORBIDDEN', `${name} is for ${file.roles.join(', ')}, not for ${role}.`));
  try {
    await admitToRead(context);
    const pieces = file.write(readFilter(query, file.filters), context)[Symbol.asyncIterator]();
    const first = await pieces.next();
    // A failure from here on breaks the connection, so that no client takes a part for the whole.
    const body = Readable.from({ [Symbol.asyncIterator]: () => pieces }, { objectMode: false });
    if (!first.done) body.unshift(first.value);
    void reply.type(file.contentType).header('content-disposition', `attachment; filename="${name}"`).send(body);
    return await reply;
  } catch (error) {
    if (error instanceof Incomplete)
      return reply.code(409).send({ errors: [{ message: error.message, extensions: { code: 'BAD_REQUEST' } }] });
    return refuse(error instanceof GraphQLError ? 400 : 500, locatedError(error, undefined));
  }
}
