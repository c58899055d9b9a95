// The progress bar on stderr. It is drawn by hand, because libraries use timers, which cannot fire in a busy row loop.
import { fstatSync } from "node:fs";
import type { Progress } from "../core/table/index.js";
import { MAYBE_PIPE } from "../io/stats.js";
import type { Extent, Watcher } from "../io/watcher.js";
import { canDrawOnStderr, isTerminal, writeStderr } from "./terminal.js";

const FIRST_DRAW_MS = 2000;
const REDRAW_MS = 100;
const BAR_WIDTH = 20;
const ERASE_REST = "\x1b[K";

function formatBytes(bytes: number): string {
  const power = bytes >= 2 ** 30 ? 3 : bytes >= 2 ** 20 ? 2 : 1;
  return `${(bytes / 1024 ** power).toFixed(1)} ${" KMG"[power]}iB`;
}

function bar(done: number, total: number): string {
  return `[${"#".repeat((BAR_WIDTH * done) / total).padEnd(BAR_WIDTH, "-")}]`;
}

function readProgress(inputs: readonly Extent[]): string {
  const read = inputs.reduce((sum, { position }) => sum + position, 0);
  const total = inputs.reduce((sum, { size }) => sum + (size ?? NaN), 0);
  // A file may also grow while it is read.
  if (!(total > 0 && read <= total)) return `${formatBytes(read)} read`;
  return `${bar(read, total)} ${Math.floor((100 * read) / total)}% of ${formatBytes(total)} read`;
}

export function progressLine(inputs: readonly Extent[], written: number, milliseconds: number): string {
  return [
    ...(inputs.length > 0 ? [readProgress(inputs)] : []),
    ...(written > 0 ? [`${formatBytes(written)} written`] : []),
    `${Math.floor(milliseconds / 1000)} s`,
  ].join(", ");
}

/** The program at the other end of a pipe may print to the same terminal. */
function mayReachTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor, MAYBE_PIPE);
  return stats.isCharacterDevice() ? isTerminal(descriptor) : !stats.isFile();
}

export class ProgressBar implements Watcher {
  private readonly started = Date.now();
  private nextDraw = this.started + FIRST_DRAW_MS;
  private readonly inputs: Extent[] = [];
  private written = 0;
  private usedStdout = false;
  private isDrawing = false;
  private isOnScreen = false;

  follow(input: Extent): void {
    this.inputs.push(input);
  }

  tick(written = 0): void {
    this.written += written;
    const now = Date.now();
    if (now < this.nextDraw) return;
    if (!this.isDrawing && !this.startDrawing()) return this.end();
    this.nextDraw = now + REDRAW_MS;
    this.draw(progressLine(this.inputs, this.written, now - this.started));
  }

  /** Shows a count of slow items, such as documents, in place of the bytes. It appears at once. */
  startCount(total: number, unit: string): Progress {
    this.end();
    let done = 0;
    let hasEnded = false;
    const advance = (steps = 1): void => {
      done = Math.min(done + steps, total);
      if (!hasEnded) this.draw(`${bar(done, total)} ${done}/${total} ${unit}`);
    };
    advance(0);
    return {
      advance,
      end: () => {
        hasEnded = true;
        this.erase();
      },
    };
  }

  beforeWrite(descriptor: number): void {
    // Asking whether stdout is a terminal loads a module, so the question waits until the bar is drawn.
    if (descriptor === 1 && !this.isDrawing) this.usedStdout = true;
    else if (this.nextDraw < Infinity && mayReachTerminal(descriptor)) this.end();
  }

  waiting(message: string): void {
    if (!isTerminal(2)) return;
    this.erase();
    writeStderr(`csvu: ${message}\n`);
  }

  /** Makes room for a message. The next tick draws below it. */
  erase(): void {
    if (this.isOnScreen) writeStderr(`\r${ERASE_REST}`);
    this.isOnScreen = false;
  }

  end(): void {
    this.erase();
    this.nextDraw = Infinity;
  }

  private draw(line: string): void {
    // A line that wraps could not be erased.
    writeStderr(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}${ERASE_REST}`);
    this.isOnScreen = true;
  }

  private startDrawing(): boolean {
    if (!canDrawOnStderr() || (this.usedStdout && mayReachTerminal(1))) return false;
    // The user's code may print through these, as `console.error` does, and need not end its lines.
    for (const stream of isTerminal(1) ? [process.stdout, process.stderr] : [process.stderr]) {
      if (stream.bytesWritten > 0) return false;
      const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
      stream.write = (...args: unknown[]) => {
        this.end();
        return write(...args);
      };
    }
    return (this.isDrawing = true);
  }
}
