// The list of built-in commands, each of which is loaded only when it is used.
import { didYouMeanName, quoted, usageError } from "../core/diagnostics/index.js";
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

export async function findCommand(name: string, plugins: readonly Command[] = []): Promise<Command | undefined> {
  const plugin = plugins.find((candidate) => candidate.name === name);
  if (plugin) return plugin;
  const entry = CATALOG.find((candidate) => namesOf(candidate).includes(name));
  return entry && calledAs((await entry.load()).default, name);
}

/** `rest` holds the words after the name, which make the hint for an unknown one more exact. */
export async function loadCommand(
  name: string,
  plugins: readonly Command[] = [],
  rest: readonly string[] = [],
): Promise<Command> {
  const command = await findCommand(name, plugins);
  if (command) return command;
  const hint = (await import("./other-tools/hints.js")).verbHint(name, rest);
  if (name.startsWith("-")) {
    if (hint) throw usageError(`there is no option ${name}`, hint);
    throw usageError(`${name} stands before the command`, "write csvu COMMAND [options] [INPUT]");
  }
  const names = [...plugins.map((plugin) => plugin.name), ...CATALOG.flatMap(namesOf)];
  throw usageError(
    `there is no command ${quoted(name)}`,
    hint ?? didYouMeanName(name, names) ?? "csvu --help lists them",
  );
}
