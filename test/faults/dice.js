import { createHash } from 'node:crypto';

/** Seeded choices. Each actor has dice of its own, so that timing does not shift the choices of another. */
export class Dice {
  #rolls = 0;

  constructor(seed, actor) {
    this.name = `${seed} ${actor}`;
  }

  /** Both ends included. */
  between(lowest, highest) {
    const roll = createHash('sha256').update(`${this.name} ${this.#rolls++}`).digest().readUInt32BE();
    return lowest + (roll % (highest - lowest + 1));
  }

  oneIn(count) {
    return this.between(1, count) === 1;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  shuffle(choices) {
    const rest = [...choices];
    return choices.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }
}
