/**
 * Finds out what has reached a client. It answers a ping of the graphql-ws protocol only after it has handled the
 * messages before it. One ping is under way at a time, however busy the streams are.
 */
export class Receipts {
  /** The latest wish of each stream, which covers its earlier ones. */
  #wanted = new Map<object, () => void>();
  #asked: Map<object, () => void> | undefined;
  #isDue = false;

  constructor(private readonly ping: () => void) {}

  /** Calls back once the client has what was sent so far. */
  request(stream: object, confirm: () => void): void {
    this.#wanted.set(stream, confirm);
    if (this.#isDue || this.#asked) return;
    this.#isDue = true;
    // After the other items of this commit.
    process.nextTick(() => {
      this.#isDue = false;
      this.#ask();
    });
  }

  forget(stream: object): void {
    this.#wanted.delete(stream);
  }

  onPong(): void {
    for (const confirm of this.#asked?.values() ?? []) confirm();
    this.#asked = undefined;
    this.#ask();
  }

  #ask(): void {
    if (this.#asked || this.#wanted.size === 0) return;
    [this.#asked, this.#wanted] = [this.#wanted, new Map<object, () => void>()];
    this.ping();
  }
}
