import { outcomeUnknown, overloaded, SequencerFailure, unavailable } from '../errors.ts';
import { weightOf } from '../loop/queue.ts';
import type { Answer, LeaderTask } from './messages.ts';

interface Forwarded {
  readonly call: LeaderTask;
  readonly weight: number;
  readonly since: number;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
  /** The leader that has it, or had it last. */
  leader: string | undefined;
  sentAt: number;
  /** Whether that leader still owes an answer. */
  isOut: boolean;
  /** Whether a leader that is gone may have carried it out. */
  isInDoubt: boolean;
}

/** A follower's calls to the leader. They keep their order, and outlast a change of leader where that is safe. */
export class Forwarder {
  readonly #calls = new Map<number, Forwarded>();
  #lastId = 0;
  #weight = 0;
  #leader: string | undefined;

  constructor(
    private readonly send: (leader: string, id: number, call: LeaderTask) => void,
    private readonly capacity: number,
    /** How long a leader that has stepped down gets to refuse a call, before that is in doubt. */
    private readonly graceMilliseconds: number,
  ) {}

  get isIdle(): boolean {
    return this.#calls.size === 0;
  }

  /** Whether calls are waiting for a leader. */
  get isHolding(): boolean {
    return this.#leader === undefined && !this.isIdle;
  }

  forward(call: LeaderTask): Promise<unknown> {
    const weight = 'command' in call ? weightOf(call.command) : 1;
    if (this.#weight > 0 && this.#weight + weight > this.capacity) return Promise.reject(overloaded(this.capacity));
    this.#weight += weight;
    return new Promise((resolve, reject) => {
      const forwarded = {
        call,
        weight,
        since: performance.now(),
        resolve,
        reject,
        leader: undefined,
        sentAt: 0,
        isOut: false,
        isInDoubt: false,
      };
      this.#calls.set(++this.#lastId, forwarded);
      this.#sendOut(this.#lastId, forwarded);
    });
  }

  receive(answer: Answer): void {
    const forwarded = this.#calls.get(answer.id);
    // A leader that was replaced may wake and answer what has since gone to its successor.
    if (forwarded?.leader !== answer.from) return;
    if (answer.kind === 'failure' && answer.code === 'UNAVAILABLE') {
      // That node is stopping or has lost the lead, and applied nothing. The call waits, and later ones behind it.
      forwarded.isOut = false;
      this.#leader = undefined;
      return;
    }
    this.#end(answer.id, forwarded);
    if ('command' in forwarded.call && this.#leader === undefined) this.#giveUpOnOvertaken(answer.id);
    if (answer.kind === 'result') forwarded.resolve(answer.result);
    else forwarded.reject(forwarded.isInDoubt ? outcomeUnknown() : new SequencerFailure(answer.code, answer.message));
  }

  /** While nobody leads, calls wait. What the last leader left unanswered goes to the next, unless it could happen twice. */
  follow(leader: string | undefined): void {
    this.#leader =
      leader === undefined || this.#mayOvertake(leader) || this.#awaitsPredecessor(leader) ? undefined : leader;
    if (this.#leader === undefined) return;
    for (const [id, forwarded] of this.#calls) {
      if (forwarded.isOut && forwarded.leader === leader) continue;
      const { call } = forwarded;
      forwarded.isInDoubt ||= forwarded.isOut && 'command' in call;
      if (forwarded.isInDoubt && 'command' in call && call.command.input.requestId == null)
        this.#end(id, forwarded).reject(outcomeUnknown());
      else this.#sendOut(id, forwarded);
    }
  }

  giveUpOnOlderThan(instant: number): void {
    for (const [id, forwarded] of this.#calls) {
      if (forwarded.since >= instant) return;
      this.#giveUp(id, forwarded);
    }
  }

  rejectAll(error: Error): void {
    for (const [id, forwarded] of this.#calls) this.#end(id, forwarded).reject(error);
  }

  /** Whether this leader is still at work on a call that came after one which it refused. */
  #mayOvertake(leader: string): boolean {
    const calls = [...this.#calls.values()];
    const refused = calls.findIndex(({ isOut }) => !isOut);
    return refused !== -1 && calls.slice(refused).some((each) => each.isOut && each.leader === leader);
  }

  #awaitsPredecessor(leader: string): boolean {
    const lately = performance.now() - this.graceMilliseconds;
    return [...this.#calls.values()].some((each) => each.isOut && each.leader !== leader && each.sentAt > lately);
  }

  /** To send a command again after a later one has taken effect would reverse their order. */
  #giveUpOnOvertaken(laterId: number): void {
    for (const [id, forwarded] of this.#calls) {
      if (id > laterId) return;
      if (!forwarded.isOut && 'command' in forwarded.call) this.#giveUp(id, forwarded);
    }
  }

  #giveUp(id: number, forwarded: Forwarded): void {
    const mayHaveHappened = 'command' in forwarded.call && (forwarded.isOut || forwarded.isInDoubt);
    this.#end(id, forwarded).reject(mayHaveHappened ? outcomeUnknown() : unavailable('No leader has answered.'));
  }

  #sendOut(id: number, forwarded: Forwarded): void {
    if (this.#leader === undefined) return;
    forwarded.leader = this.#leader;
    forwarded.sentAt = performance.now();
    forwarded.isOut = true;
    this.send(this.#leader, id, forwarded.call);
  }

  #end(id: number, forwarded: Forwarded): Forwarded {
    this.#calls.delete(id);
    this.#weight -= forwarded.weight;
    return forwarded;
  }
}
