import type { Command } from "../core/table/index.js";

const culprits = new WeakMap<object, string>();

/** Remembers which step of a chain an error came from. The first to be blamed keeps it. */
export function blame<Thrown>(error: Thrown, command: Command): Thrown {
  if (typeof error === "object" && error !== null && !culprits.has(error)) culprits.set(error, command.name);
  return error;
}

export function blamed(error: unknown): string | undefined {
  return typeof error === "object" && error !== null ? culprits.get(error) : undefined;
}
