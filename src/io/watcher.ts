// Reports progress to the progress bar. The work itself makes the calls, since a timer cannot fire in a busy row loop.

/** How far an input has been read. */
export interface Extent {
  readonly position: number;
  /** Unknown for a pipe or a download. */
  readonly size: number | undefined;
}

export interface Watcher {
  follow(input: Extent): void;
  /** Work goes on. Called for each chunk read, batch passed on or buffer written, never for each row. */
  tick(written?: number): void;
  /** Bytes are about to go to this descriptor, from which they may reach the terminal. */
  beforeWrite(descriptor: number): void;
  /** Says why nothing is happening. */
  waiting(message: string): void;
  /** The run is over, or something else needs the terminal. */
  end(): void;
}

/** One for the process, like the terminal that it draws on. */
export let watcher: Watcher | undefined;

const LONG_WAIT_MS = 3000;

/** Returns a wrapper for promises. The first one that takes a long time shows the message. */
export function announceWait(message: string): <Result>(wait: Promise<Result>) => Promise<Result> {
  let isShown = false;
  const show = (): void => {
    isShown = true;
    watcher?.waiting(message);
  };
  return (wait) => {
    if (isShown || !watcher) return wait;
    const timer = setTimeout(show, LONG_WAIT_MS).unref();
    return wait.finally(() => clearTimeout(timer));
  };
}

export async function watched<Result>(by: Watcher | undefined, work: () => Promise<Result>): Promise<Result> {
  if (!by) return work();
  watcher = by;
  try {
    return await work();
  } finally {
    watcher = undefined;
    by.end();
  }
}
