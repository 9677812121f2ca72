import { ApolloServer, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import { GraphQLError, OperationTypeNode } from 'graphql';
import type { Context, Services } from '../context.ts';
import { afterCommit, formatError } from '../errors.ts';
import { sendExport } from '../exports/route.ts';
import { drain } from './drain.ts';
import { Gate } from './gate.ts';
import { RequestWithOffer } from './upgrades.ts';

const REQUEST_TIMEOUT_MILLISECONDS = 30_000;

/** Serves /graphql, /exports, /healthz, /readyz and /metrics. */
export async function createHttpServer(services: Services, isReady: () => boolean): Promise<FastifyInstance> {
  const { metrics, sources } = services;
  const app = fastify({
    bodyLimit: sources.limits.bodyBytes,
    requestTimeout: REQUEST_TIMEOUT_MILLISECONDS,
    forceCloseConnections: true,
    http: { IncomingMessage: RequestWithOffer },
  });
  app.get('/healthz', () => 'ok\n');
  app.get('/readyz', (_, reply) => (isReady() ? 'ready\n' : reply.code(503).send('not ready\n')));
  app.get('/metrics', async (_, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );

  const apollo = createApollo(services);
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());
  drainOnClose(app);
  const gate = new Gate(services);
  app.setErrorHandler((error: FastifyError, _, reply) => gate.refuseMalformed(error, reply));
  const answer = fastifyApolloHandler(apollo, { context: (request) => gate.contextOf(request) });
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    onRequest: async (request, reply) => gate.admitUser(request, reply),
    preHandler: async (request, reply) => gate.admitDocument(request, reply),
    handler: (request, reply) => gate.inLane(request, reply, () => answer.call(app, request, reply)),
  });
  app.get<{ Params: { name: string } }>(
    '/exports/:name',
    { onRequest: async (request, reply) => gate.admitUser(request, reply) },
    async (request, reply) => sendExport(request.params.name, request.query, await gate.contextOf(request), reply),
  );
  return app;
}

/** Lets replies that are under way leave before connections are cut. Clients that merely keep one are not waited for. */
function drainOnClose(app: FastifyInstance): void {
  let underWay = 0;
  app.server.on('request', (_, response) => {
    underWay++;
    response.once('close', () => underWay--);
  });
  app.addHook('preClose', () => drain(() => underWay === 0));
}

const MUTATION_ERRORS: GraphQLRequestListener<Context> = {
  willSendResponse({ operation, response: { body } }) {
    if (operation?.operation === OperationTypeNode.MUTATION && body.kind === 'single' && body.singleResult.errors) {
      body.singleResult.errors = body.singleResult.errors.map(afterCommit);
    }
    return Promise.resolve();
  },
};

function createApollo({ schema, sources: { logger } }: Services): ApolloServer<Context> {
  return new ApolloServer<Context>({
    schema,
    logger,
    introspection: true,
    persistedQueries: false,
    // A token is never a cookie, so no other site can make a browser send one.
    csrfPrevention: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // The gate has validated the document, for both transports alike.
    dangerouslyDisableValidation: true,
    formatError: (formatted, error) => (error instanceof GraphQLError ? formatError(error, logger) : formatted),
    plugins: [
      { requestDidStart: () => Promise.resolve(MUTATION_ERRORS) },
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
}
