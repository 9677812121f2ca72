import { appendFileSync, fsyncSync, ftruncateSync, openSync, readFileSync } from 'node:fs';

/** The link's memory: a file of JSON lines that only grows. A real link would use a table of its own database. */
export class Logbook {
  #file;
  #records;

  constructor(path) {
    this.#file = openSync(path, 'a+');
    const bytes = readFileSync(this.#file);
    // A crash may have left half a line. Nothing was done on the strength of it.
    const whole = bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
    ftruncateSync(this.#file, whole.length);
    const lines = whole.toString().split('\n').slice(0, -1);
    this.#records = lines.map((line) => JSON.parse(line));
  }

  /** Returns once the record is on disk. */
  append(record) {
    appendFileSync(this.#file, `${JSON.stringify(record)}\n`);
    fsyncSync(this.#file);
    this.#records.push(record);
  }

  all(kind) {
    return this.#records.filter((record) => record.kind === kind);
  }

  latest(kind) {
    return this.#records.findLast((record) => record.kind === kind);
  }
}
