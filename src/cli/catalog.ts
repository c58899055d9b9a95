// The list of built-in commands, each of which is loaded only when it is used.
import { didYouMean, quoted, usageError } from "../core/diagnostics/index.js";
import type { Command } from "../core/table/index.js";
import { COMMANDS } from "../generated/commands.js";
import { calledAs } from "../run/shorthand.js";

/** What is known of a command without loading it. The build derives these from the declarations. */
interface CatalogEntry {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly summary: string;
  /** Its folder under `commands/`, or `program` for those in `cli/program/`. */
  readonly group: string;
  load(): Promise<{ default: Command }>;
}

export const CATALOG: readonly CatalogEntry[] = COMMANDS;

function namesOf({ name, aliases }: CatalogEntry): string[] {
  return [name, ...aliases];
}

export async function loadCommand(name: string, plugins: readonly Command[] = []): Promise<Command> {
  const plugin = plugins.find((candidate) => candidate.name === name);
  if (plugin) return plugin;
  const entry = CATALOG.find((candidate) => namesOf(candidate).includes(name));
  if (entry) return calledAs((await entry.load()).default, name);
  if (name.startsWith("-"))
    throw usageError(`${name} stands before the command`, "write csvu COMMAND [options] [INPUT]");
  throw usageError(
    `there is no command ${quoted(name)}`,
    didYouMean(name, [...plugins.map((command) => command.name), ...CATALOG.flatMap(namesOf)]) ??
      "csvu --help lists them",
  );
}
