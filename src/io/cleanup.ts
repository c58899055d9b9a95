// What must be undone if the process ends midway: temporary files and locks.

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const pending = new Set<() => void>();
let ownsSignals = false;
let lastTurn = 0;

function cleanUp(): void {
  for (const undo of [...pending].reverse()) {
    try {
      undo();
    } catch {
      // The process is ending; the other steps still deserve their turn.
    }
  }
}

function dieOf(signal: NodeJS.Signals): void {
  cleanUp();
  listen("off");
  process.kill(process.pid, signal);
}

function listen(method: "on" | "off"): void {
  process[method]("exit", cleanUp);
  if (ownsSignals) for (const signal of SIGNALS) process[method](signal, dieOf);
}

/** The command line handles signals itself. A library must leave them to the program around it. */
export function handleSignals(): void {
  ownsSignals = true;
}

/** Runs `undo` if the process ends before the returned function is called. */
export function onInterrupt(undo: () => void): () => void {
  // Signals are caught only while there is something to undo, so Ctrl-C otherwise stops even an endless loop.
  if (pending.size === 0) listen("on");
  pending.add(undo);
  return () => {
    if (pending.delete(undo) && pending.size === 0) listen("off");
  };
}

/** While signals are caught, a system call that waits on a pipe would keep them from their handler. */
export function catchesSignals(): boolean {
  return ownsSignals && pending.size > 0;
}

/** Lets signal handlers and timers run. Two turns, because a signal is seen only when the loop polls. */
export async function takeTurn(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
  lastTurn = Date.now();
}

/** Whether a run that never waits for I/O should call `takeTurn`. */
export function turnIsDue(): boolean {
  return (pending.size > 0 || !ownsSignals) && Date.now() - lastTurn > 25;
}
