import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Feed } from '../sequencer/feed.ts';
import type { Sequencer } from '../sequencer/loop/sequencer.ts';

/** Anyone who reaches the port can read these, so none names a member, an instrument or a kind of command. */
export class Metrics {
  readonly registry = new Registry();
  readonly #registers = [this.registry];

  readonly requests = new Counter({
    name: 'kontor_requests_total',
    help: 'GraphQL requests that were let in.',
    labelNames: ['transport'],
    registers: this.#registers,
  });

  readonly refusals = new Counter({
    name: 'kontor_refusals_total',
    help: 'Requests that were refused before they ran.',
    labelNames: ['code'],
    registers: this.#registers,
  });

  constructor(sequencer: Sequencer, feed: Feed) {
    const registers = this.#registers;
    const commands = new Counter({ name: 'kontor_commands_total', help: 'Commands answered.', registers });
    const failures = new Counter({
      name: 'kontor_turn_failures_total',
      help: 'Turns and loads that failed.',
      registers,
    });
    const turns = new Histogram({
      name: 'kontor_turn_seconds',
      help: 'Time from the start of a turn to its commit.',
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
      registers,
    });
    sequencer.on('failure', () => failures.inc());
    sequencer.on('turn', (count, seconds) => {
      commands.inc(count);
      turns.observe(seconds);
    });

    this.observe('kontor_leader', '1 while this node leads.', () => Number(sequencer.isLeading));
    this.observe('kontor_queued_instructions', 'Instructions waiting for a turn.', () => sequencer.queuedInstructions);
    this.observe('kontor_journal_position', 'The last committed position.', () => feed.head);
    this.observe('kontor_waiting_streams', 'Streams that have caught up with the journal.', () => feed.waiting);
  }

  observe(name: string, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: this.#registers,
      collect() {
        this.set(read());
      },
    });
  }
}
