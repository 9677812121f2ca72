import { query } from '../../support/postgres.js';

/** Defaults that a database may have, none of them what Kontor assumes. */
export const ODD_SETTINGS = {
  TimeZone: 'Europe/Berlin',
  DateStyle: 'German, DMY',
  IntervalStyle: 'sql_standard',
  client_encoding: 'LATIN1',
  extra_float_digits: '-5',
  bytea_output: 'escape',
  standard_conforming_strings: 'off',
  array_nulls: 'off',
  transform_null_equals: 'on',
  default_transaction_isolation: 'serializable',
  default_transaction_read_only: 'on',
  synchronous_commit: 'off',
  lock_timeout: '1h',
  idle_session_timeout: '1h',
};

export function setDefaults(url, settings) {
  const database = new URL(url).pathname.slice(1);
  const statements = Object.entries(settings).map(
    ([name, value]) => `ALTER DATABASE ${database} SET ${name} = '${value}'`,
  );
  return query(url, statements.join(';'));
}
