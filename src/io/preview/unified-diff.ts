// Compares two texts a window at a time, so that memory does not grow with their length.
import { shouldYield, yieldToEventLoop } from "../cleanup.js";
import { Hunks, type Style } from "./hunks.js";
import { LineWindow, type Text } from "./line-window.js";
import { matchLines } from "./match-lines.js";

/** Passes the lines that both windows start with. False if there are none. */
function passShared(old: LineWindow, next: LineWindow, hunks: Hunks): boolean {
  old.fill(false);
  next.fill(false);
  let count = 0;
  while (count < old.lines.length && old.lines[count] === next.lines[count]) hunks.keep(old.lines[count++]!);
  old.drop(count);
  next.drop(count);
  return count > 0;
}

/** Passes at least half of one window. What follows the last shared line may yet match lines that are unread. */
function passChanged(old: LineWindow, next: LineWindow, hunks: Hunks): void {
  old.fill(true);
  next.fill(true);
  let [from, to] = [0, 0];
  const replaceUpTo = (oldEnd: number, newEnd: number): void => {
    while (from < oldEnd) hunks.remove(old.lines[from++]!);
    while (to < newEnd) hunks.add(next.lines[to++]!);
  };
  matchLines(old.lines, next.lines, old.unread - next.unread).forEach((partner, index) => {
    if (partner < 0) return;
    replaceUpTo(index, partner);
    hunks.keep(old.lines[from++]!);
    to++;
  });
  const hasMoved = (window: LineWindow, passed: number): boolean =>
    window.unread > 0 && 2 * passed >= window.lines.length;
  if (old.unread + next.unread === 0) replaceUpTo(old.lines.length, next.lines.length);
  else if (!hasMoved(old, from) && !hasMoved(next, to)) {
    // A long stretch was removed or added if one side has more lines left. The other side then waits for its end.
    const lead = old.left - from - (next.left - to);
    const [oldRest, newRest] = [old.lines.length - from, next.lines.length - to];
    if (2 * lead > oldRest) replaceUpTo(from + Math.min(lead, oldRest), to);
    else if (-2 * lead > newRest) replaceUpTo(from, to + Math.min(-lead, newRest));
    else replaceUpTo(old.lines.length, next.lines.length);
  }
  old.drop(from);
  next.drop(to);
}

/** The hunks that turn one text into the other, in pieces. */
export async function* unifiedDiff(oldText: Text, newText: Text, style: Style): AsyncGenerator<Buffer> {
  const [old, next, hunks] = [new LineWindow(oldText), new LineWindow(newText), new Hunks(style)];
  try {
    while (old.left + next.left > 0) {
      if (!passShared(old, next, hunks)) passChanged(old, next, hunks);
      yield* hunks.take();
      if (shouldYield()) await yieldToEventLoop();
    }
    hunks.close();
    yield* hunks.take();
  } finally {
    hunks.dispose();
  }
}
