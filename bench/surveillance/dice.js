import { randomBelow } from '../flows/seeded.js';

const GRAIN = 2 ** 20;

export class Dice {
  constructor(seed) {
    this.below = randomBelow(seed);
  }

  get share() {
    return (this.below(GRAIN) + 0.5) / GRAIN;
  }

  /** Each doubling between the two is as likely as any other. */
  between(least, most) {
    return least * (most / least) ** this.share;
  }

  whole(least, most) {
    return least + this.below(most - least + 1);
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  pickSeveral(items, count) {
    const left = [...items];
    return Array.from({ length: count }, () => left.splice(this.below(left.length), 1)[0]);
  }
}
