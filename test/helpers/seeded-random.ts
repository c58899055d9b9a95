import seedrandom from "seedrandom";

/** Random choices that are the same on every run with the same seed. */
export class SeededRandom {
  private readonly next: () => number;

  constructor(seed: string | number) {
    this.next = seedrandom.alea(String(seed));
  }

  below(limit: number) {
    return Math.floor(this.next() * limit);
  }

  oneIn(times: number) {
    return this.below(times) === 0;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  /** Makes a list of up to `most` items. */
  some<T>(most: number, make: () => T) {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}
