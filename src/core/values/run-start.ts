// When the run started. Workers are told the main thread's time, so that all agree on the day, even past midnight.
let startedAt = Date.now();

export function setRunStart(time: number): void {
  startedAt = time;
}

/** In milliseconds since 1970. Ask as a step starts, since a program that uses the library may start another run. */
export function runStart(): number {
  return startedAt;
}
