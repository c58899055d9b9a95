import type { Progress } from "../core/table/index.js";

/** Draws on stderr, which must be a terminal, and leaves no trace there. */
export async function startProgressBar(total: number, unit: string): Promise<Progress> {
  const { SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    format: `[{bar}] {value}/{total} ${unit}`,
    barsize: 24,
    clearOnComplete: true,
    // Cuts a long line instead of changing the terminal's mode, which a kill would leave changed.
    linewrap: true,
  });
  bar.start(total, 0);
  return { advance: (steps = 1) => bar.increment(steps), end: () => bar.stop() };
}
