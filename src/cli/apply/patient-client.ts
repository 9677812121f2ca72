import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../client.ts';

const RATE_LIMITED = /^A user may send \d+ requests a second/;
const MAX_WAITS = 30;

/** Waits out the venue's rate limit. A request that it has refused was not run, so any may be sent again. */
export class PatientClient extends Client {
  override async request(path: string, init?: RequestInit): Promise<Response> {
    for (let waits = 0; ; waits++) {
      try {
        return await super.request(path, init);
      } catch (error) {
        if (waits === MAX_WAITS || !(error instanceof Error && RATE_LIMITED.test(error.message))) throw error;
        await sleep(1000);
      }
    }
  }
}
