// The body of a trial's thread: it is sent entries, and answers with the episodes that they make.
import { parentPort, workerData } from 'node:worker_threads';
import { amendThresholds } from '../../exchange/records/thresholds.ts';
import { present } from '../../exchange/values/invariant.ts';
import { parseEntry, type RawEntry } from '../audit/archive.ts';
import { giveWay } from '../threads.ts';
import { Watch } from '../watch/watch.ts';
import type { TrialProgress, TrialSetting } from './trial.ts';

const { snapshot, productId, instrumentIds, thresholds, from } = workerData as TrialSetting;
const wanted = new Set(instrumentIds);

giveWay();
const watch = new Watch(snapshot, (id, set) => (id === productId ? amendThresholds(set, thresholds) : set));

parentPort?.on('message', (entries: readonly RawEntry[]) => {
  const { at } = present(entries.at(-1), 'the next entry of the journal');
  for (const raw of entries) watch.apply(parseEntry(raw));
  const episodes = watch.takeEpisodes().filter((each) => each.raisedAt >= from && wanted.has(each.instrumentId));
  parentPort?.postMessage({ position: watch.position, at, episodes } satisfies TrialProgress);
});
