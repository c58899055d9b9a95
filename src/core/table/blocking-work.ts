// Some work can keep the thread busy for long, however small the input. Whoever is about to do it says so here, and
// the command line then sees to it that signals are still answered.

/** A repeated group, or two repeats, can make a match take far longer than its text. */
const BACKTRACKS = /\)[*+{]|([*+]|,\d*\}).*([*+]|,\d*\})/s;

interface Stalls {
  expected: boolean;
  onExpected?: () => void;
  /** How many calls of `uninterrupted` are under way, and what is to follow them. */
  holds: number;
  afterHolds?: () => void;
}

export const stalls: Stalls = { expected: false, holds: 0 };

/** A signal can be delivered between any two statements. One that comes during `work` waits for its end. */
export function uninterrupted<Result>(work: () => Result): Result {
  stalls.holds++;
  try {
    return work();
  } finally {
    if (--stalls.holds === 0) stalls.afterHolds?.();
  }
}

export function expectStall(): void {
  if (stalls.expected) return;
  stalls.expected = true;
  stalls.onExpected?.();
}

/** For the source of a regular expression that the user wrote. */
export function expectStallOfPattern(source: string): void {
  if (BACKTRACKS.test(source)) expectStall();
}
