// The body of the watcher's thread. It ends when its parent terminates it, which is safe at any moment.
import { parentPort, workerData } from 'node:worker_threads';
import { giveWay } from '../threads.ts';
import { Watcher } from './watcher.ts';

giveWay();
new Watcher({ databaseUrl: workerData as string, onFailure: (error) => parentPort?.postMessage(error) });
