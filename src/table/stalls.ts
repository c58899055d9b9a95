// Some work can keep the thread busy for long, however small the input. Whoever is about to do it says so here, and
// the command line then sees to it that signals are still answered.

/** A repeated group, or two repeats, can make a match take far longer than its text. */
const BACKTRACKS = /\)[*+{]|([*+]|,\d*\}).*([*+]|,\d*\})/s;

export const stalls: { expected: boolean; onExpected?: () => void } = { expected: false };

export function expectStall(): void {
  if (stalls.expected) return;
  stalls.expected = true;
  stalls.onExpected?.();
}

/** For the source of a regular expression that the user wrote. */
export function expectStallOfPattern(source: string): void {
  if (BACKTRACKS.test(source)) expectStall();
}
