import pg from 'pg';
import { Prisma } from '../generated/client.ts';

/** The classes of SQLSTATE that tell of the server and not of the statement: shutting down, full, locked and so on. */
const SERVER_TROUBLE = /^(08|25|40|53|55|57|58|XX)/;
const QUERY_CANCELED = '57014';
const ADAPTER_FAILURES = ['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout', 'TooManyConnections'];
/** The driver's own errors have no code. */
const DRIVER_FAILURES =
  /^(Connection terminated|Query read timeout|timeout exceeded when trying to connect|write EPIPE)/;

interface AdapterError {
  readonly cause?: { readonly kind?: string; readonly originalCode?: string };
}

/** Whether Postgres was out of reach or in trouble, so that the same statement may succeed later. */
export function isOutage(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return SERVER_TROUBLE.test(error.code ?? '');
  if (error instanceof Prisma.PrismaClientKnownRequestError) {
    const { kind = '', originalCode = '' } = (error.meta?.driverAdapterError as AdapterError | undefined)?.cause ?? {};
    return ADAPTER_FAILURES.includes(kind) || SERVER_TROUBLE.test(originalCode);
  }
  return error instanceof Error && DRIVER_FAILURES.test(error.message);
}

/** Whether the driver or Postgres gave up waiting for a statement. */
export function isTimeout(error: unknown): boolean {
  if (error instanceof Prisma.PrismaClientKnownRequestError) {
    return (error.meta?.driverAdapterError as AdapterError | undefined)?.cause?.originalCode === QUERY_CANCELED;
  }
  if (!(error instanceof Error)) return false;
  return (
    (error as AdapterError).cause?.originalCode === QUERY_CANCELED || error.message.startsWith('Query read timeout')
  );
}
