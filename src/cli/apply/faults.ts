export interface Fault {
  readonly line: number;
  readonly message: string;
}

const MAX_SHOWN = 50;

/** All that is wrong with a venue file, by line. Nothing has been changed. */
export class VenueFileError extends Error {
  readonly faults: readonly Fault[];

  constructor(faults: readonly Fault[]) {
    // A fault in a template comes up once for each use of it.
    const distinct = new Map(faults.map((fault) => [`${fault.line} ${fault.message}`, fault]));
    const sorted = [...distinct.values()].sort((a, b) => a.line - b.line);
    super(listFaults(sorted, 'line ').join('\n'));
    this.faults = sorted;
  }
}

/** A line for each fault, with `prefix` before its line number. */
export function listFaults(faults: readonly Fault[], prefix: string): string[] {
  const lines = faults.slice(0, MAX_SHOWN).map(({ line, message }) => `${prefix}${line}: ${message}`);
  return [...lines, ...(faults.length > MAX_SHOWN ? [`… and ${faults.length - MAX_SHOWN} more.`] : [])];
}
