import fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import { createReadingContext, type Services } from '../context.ts';
import { apiError } from '../errors.ts';
import { sendExport } from '../exports/route.ts';
import { createApollo } from './apollo.ts';
import { readBodies } from './bodies.ts';
import { drain } from './drain.ts';
import { whenOver } from './endings.ts';
import { Gate } from './gate.ts';
import { allowOrigins } from './origins.ts';
import { Requests } from './requests.ts';
import { RequestWithOffer } from './upgrades.ts';

const REQUEST_TIMEOUT_MILLISECONDS = 30_000;

/** Serves /graphql, /exports, /healthz, /readyz and /metrics. */
export async function createHttpServer(
  services: Services,
  isReady: () => boolean,
  allowedOrigins: readonly string[] = [],
): Promise<FastifyInstance> {
  const { metrics, sources } = services;
  const app = fastify({
    bodyLimit: sources.limits.bodyBytes,
    requestTimeout: REQUEST_TIMEOUT_MILLISECONDS,
    forceCloseConnections: true,
    http: { IncomingMessage: RequestWithOffer },
    routerOptions: { ignoreTrailingSlash: true },
    // Fastify's own refusal has no error code, and no header that lets a browser read it.
    return503OnClosing: false,
  });
  app.get('/healthz', () => 'ok\n');
  app.get('/readyz', (_, reply) => (isReady() ? 'ready\n' : reply.code(503).send('not ready\n')));
  app.get('/metrics', async (_, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
  const isStopping = drainOnClose(app);
  // In a scope of its own, so that other origins can read nothing else.
  await app.register(async (api) => {
    await allowOrigins(api, allowedOrigins);
    await serveApi(api, services, isStopping);
  });
  return app;
}

async function serveApi(app: FastifyInstance, services: Services, isStopping: () => boolean): Promise<void> {
  const apollo = createApollo(services);
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());
  const gate = new Gate(services);
  const requests = new Requests(services, gate, apollo);
  readBodies(app, services.sources.limits.bodyBytes);
  app.setErrorHandler((error: FastifyError, _, reply) => gate.refuseMalformed(error, reply));
  app.addHook('onRequest', async (request, reply) =>
    isStopping()
      ? gate.refuse(reply, 503, apiError('UNAVAILABLE', 'This node is stopping.'))
      : gate.admitUser(request, reply),
  );
  app.route({ url: '/graphql', method: ['GET', 'POST'], handler: (request, reply) => requests.answer(request, reply) });
  app.get<{ Params: { name: string } }>('/exports/:name', async (request, reply) =>
    sendExport(request.params.name, request.query, await createReadingContext(services, gate.userOf(request)), reply),
  );
}

/**
 * Lets replies that are under way leave before connections are cut. Clients that merely keep one are not waited for.
 * Returns a function that tells whether this has begun.
 */
function drainOnClose(app: FastifyInstance): () => boolean {
  let underWay = 0;
  let isStopping = false;
  app.server.on('request', (_, response) => {
    underWay++;
    whenOver(response, () => underWay--);
  });
  app.addHook('preClose', () => {
    isStopping = true;
    return drain(() => underWay === 0);
  });
  return () => isStopping;
}
