import { pino, type Level } from 'pino';
import { startNode, type Node } from '../api/node.ts';
import { startEmbeddedPostgres } from '../store/embedded-postgres.ts';
import type { Settings } from './settings.ts';

/** Runs once the node leads, until `signal` says that it is time to stop. */
export type WhileServing = (node: Node, signal: AbortSignal) => Promise<void>;

/** Runs a node, on embedded Postgres unless DATABASE_URL is set, until SIGTERM or SIGINT. */
export async function serve(settings: Settings, usualLogLevel: Level, whileServing?: WhileServing): Promise<void> {
  const stopping = new AbortController();
  const stopped = new Promise<undefined>((resolve) =>
    stopping.signal.addEventListener('abort', () => resolve(undefined)),
  );
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stopping.abort());

  const logger = pino({
    level: settings.KONTOR_LOG_LEVEL ?? usualLogLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    serializers: { err: describeError },
  });
  const postgres = settings.DATABASE_URL
    ? { url: settings.DATABASE_URL, stop: () => Promise.resolve() }
    : await startEmbeddedPostgres(settings.data);
  try {
    const node = await startNode({
      databaseUrl: postgres.url,
      host: settings.host,
      port: settings.port,
      clock: settings.clock,
      operatorToken: settings.KONTOR_OPERATOR_TOKEN,
      limits: settings.KONTOR_RATE_LIMIT === undefined ? {} : { requestsPerSecond: settings.KONTOR_RATE_LIMIT },
      logger,
    });
    try {
      logger.info({ url: node.url }, 'Listening.');
      const ready = await Promise.race([node.ready, stopped]);
      // On standard error, so that it stays out of the log.
      if (ready?.generatedToken)
        process.stderr.write(`The operator's token, shown only this once: ${ready.generatedToken}\n`);
      if (ready) await whileServing?.(node, stopping.signal);
      await stopped;
    } finally {
      await node.stop();
    }
  } finally {
    await postgres.stop();
  }
  logger.info('Stopped.');
}

/** Only these fields: the errors of drivers also carry rows and connection settings. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return {
    type: error.name,
    code: 'code' in error ? error.code : undefined,
    message: error.message,
    stack: error.stack,
  };
}
