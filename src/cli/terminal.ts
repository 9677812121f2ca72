export interface Stream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** Shorter steps are over before anybody wonders. */
const LEAST_FOR_PROGRESS = 1000;
const ERASE_LINE = '\r\u001b[K';

/** All that `apply` and `import` print passes through here, so nothing from a file reaches the terminal raw. */
export class Terminal {
  #progress: string | undefined;

  constructor(
    private readonly out: Stream,
    private readonly err: Stream,
  ) {}

  say(line: string): void {
    this.#write(this.out, line);
  }

  warn(line: string): void {
    this.#write(this.err, line);
  }

  /** One line that is written over, or in a log a line for each tenth. */
  progress(step: string, done: number, total: number): void {
    if (total < LEAST_FOR_PROGRESS) return;
    const line = `${step}: ${done} of ${total}`;
    const stage = `${step} ${Math.floor((10 * done) / total)}`;
    if (this.err.isTTY) this.err.write(ERASE_LINE + line);
    else if (stage !== this.#progress) this.err.write(`${line}\n`);
    this.#progress = stage;
  }

  #write(stream: Stream, line: string): void {
    if (this.err.isTTY && this.#progress !== undefined) this.err.write(ERASE_LINE);
    this.#progress = undefined;
    stream.write(`${printable(line)}\n`);
  }
}

/** Spells out whatever could move the cursor, or hide or reorder text. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (unseen) => `\\u{${unseen.codePointAt(0)?.toString(16) ?? ''}}`);
}
