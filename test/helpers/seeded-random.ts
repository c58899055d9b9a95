import seedrandom from "seedrandom";

/** Choices that a seed repeats. */
export class Dice {
  private readonly random: () => number;

  constructor(seed: string | number) {
    this.random = seedrandom.alea(String(seed));
  }

  below(limit: number) {
    return Math.floor(this.random() * limit);
  }

  oneIn(times: number) {
    return this.below(times) === 0;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  /** Up to `most` things. */
  some<T>(most: number, make: () => T) {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}
