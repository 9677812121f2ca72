import { Watcher } from '../../../src/surveillance/watcher/watcher.ts';
import { defer } from '../../support/cleanup.js';
import { until } from '../../support/until.js';

/** A watcher in this process that checkpoints often. Its `failures` collects what it reports. */
export function startWatcher({ databaseUrl }) {
  const failures = [];
  const pace = { checkpointPositions: 25, checkpointPositionsPerOrder: 0, idleMilliseconds: 5, retryMilliseconds: 20 };
  const watcher = new Watcher({ databaseUrl, pace, onFailure: (error) => failures.push(error) });
  defer(() => watcher.stop());
  return { failures, stop: () => watcher.stop() };
}

export const backlogOf = async (venue) => (await venue.operator.get('surveillanceStatus { backlog }')).backlog;

export const caughtUp = (venue) => until(async () => (await backlogOf(venue)) === 0);
