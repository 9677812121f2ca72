/** How long the others have to find the database again after this node has. */
const GRACE_MILLISECONDS = 5000;

/** The nodes that count as alive. An outage of the database hides them all, and must not be taken for their death. */
export class Roster {
  nodes: readonly string[] = [];
  #presumed: readonly string[] = [];
  #presumedUntil = 0;

  see(nodes: readonly string[]): void {
    const now = performance.now();
    this.#presumedUntil = Math.min(this.#presumedUntil, now + GRACE_MILLISECONDS);
    this.nodes = now < this.#presumedUntil ? [...new Set([...nodes, ...this.#presumed])] : nodes;
  }

  loseSight(): void {
    this.#presumed = this.nodes;
    this.#presumedUntil = Infinity;
  }
}
