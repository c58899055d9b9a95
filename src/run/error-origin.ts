import type { Command } from "../core/table/index.js";

const commandNames = new WeakMap<object, string>();

/** Remembers which step of a chain an error came from. Only the first call for an error counts. */
export function tagWithCommand<Thrown>(error: Thrown, command: Command): Thrown {
  if (typeof error === "object" && error !== null && !commandNames.has(error)) commandNames.set(error, command.name);
  return error;
}

export function commandOfError(error: unknown): string | undefined {
  return typeof error === "object" && error !== null ? commandNames.get(error) : undefined;
}
