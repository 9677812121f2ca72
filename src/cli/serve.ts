import { pino, type Level } from 'pino';
import { startNode, type Node, type NodeOptions } from '../api/node.ts';
import type { OidcOptions } from '../api/security/oidc.ts';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '../store/embedded/postgres.ts';
import { hasCode } from '../store/embedded/programs.ts';
import { BackgroundWatcher } from '../surveillance/watcher/background.ts';
import { useExistingPostgres, useReplica } from './existing-postgres.ts';
import type { Settings } from './settings.ts';

/** What the demo adds to a venue. */
export interface Extras extends Pick<NodeOptions, 'guests'> {
  /** Runs once the node answers, until `signal` says that it is time to stop. */
  readonly whileServing?: (node: Node, signal: AbortSignal) => Promise<void>;
}

/** Runs a node, on embedded Postgres unless DATABASE_URL is set, until SIGTERM or SIGINT. */
export async function serve(
  settings: Settings,
  usualLogLevel: Level,
  { guests, whileServing }: Extras = {},
): Promise<void> {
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
  const postgres = await reachPostgres(settings, (message) => logger.warn(message));
  try {
    const node = await startNode({
      databaseUrl: postgres.url,
      replicaUrl: settings.KONTOR_REPLICA_URL && (await useReplica(settings.KONTOR_REPLICA_URL, postgres.url)),
      oidc: oidcOf(settings),
      host: settings.host,
      port: settings.port,
      clock: settings.clock,
      operatorToken: settings.KONTOR_OPERATOR_TOKEN,
      limits: settings.KONTOR_RATE_LIMIT === undefined ? {} : { requestsPerSecond: settings.KONTOR_RATE_LIMIT },
      allowedOrigins: settings.KONTOR_ALLOWED_ORIGINS,
      guests,
      logger,
    }).catch((error: unknown) => {
      throw explainListening(error, settings);
    });
    const watcher = new BackgroundWatcher(postgres.url, (err) => logger.warn({ err }, 'The watcher starts again.'));
    try {
      logger.info({ url: node.url, console: new URL('/', node.url).href }, 'Listening.');
      // A token that is stored while the node is stopping must still be shown.
      const ready = node.ready.then(({ generatedToken }) => {
        // On standard error, so that it stays out of the log.
        if (generatedToken) process.stderr.write(`The operator's token, shown only this once: ${generatedToken}\n`);
      });
      await Promise.race([ready, stopped]);
      if (!stopping.signal.aborted) await whileServing?.(node, stopping.signal);
      await stopped;
    } finally {
      await Promise.all([node.stop(), watcher.stop()]);
    }
  } finally {
    await postgres.stop();
  }
  logger.info('Stopped.');
}

async function reachPostgres(settings: Settings, warn: (message: string) => void): Promise<EmbeddedPostgres> {
  const { DATABASE_URL: url, data } = settings;
  if (url !== undefined) return useExistingPostgres(url);
  return startEmbeddedPostgres(data, warn).catch((cause: unknown) => {
    if (!hasCode(cause, 'EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EEXIST', 'ENOTDIR', 'ENOENT')) throw cause;
    throw new Error(`Cannot use the folder ${data} as --data`, { cause });
  });
}

function explainListening(error: unknown, { host, port }: Settings): unknown {
  if (hasCode(error, 'EADDRINUSE'))
    return new Error(`The port is in use: ${host}:${port}. Choose another with --port.`);
  const call = error instanceof Error && 'syscall' in error ? error.syscall : undefined;
  if (call !== 'listen' && call !== 'getaddrinfo') return error;
  return new Error(`Cannot listen on --host ${host} --port ${port}`, { cause: error });
}

function oidcOf(settings: Settings): OidcOptions | undefined {
  const { KONTOR_OIDC_ISSUER: issuer, KONTOR_OIDC_AUDIENCE: audience, KONTOR_OIDC_KEYS: keys } = settings;
  if (issuer === undefined || audience === undefined || keys === undefined) return undefined;
  return {
    issuer,
    audience,
    keys,
    userClaim: settings.KONTOR_OIDC_USER_CLAIM ?? 'sub',
    accessTokens: settings.KONTOR_OIDC_ACCESS_TOKENS,
  };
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
