// `csvu --plugin FILE`: commands and formats from the user's own modules.
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CsvuError, ioError, messageOf, usageError } from "../core/diagnostics/index.js";
import type { Command } from "../core/table/index.js";
import { expectBlocking } from "../core/table/blocking-work.js";
import { batched } from "../io/formats/own/batched.js";
import { checkFormat, isMeantAsFormat } from "../io/formats/own/declaration.js";
import { registerFormat } from "../io/formats/own/register.js";
import { wrapPlugin } from "../run/plugins/wrap-plugin.js";

async function importDefault(file: string): Promise<unknown> {
  try {
    if (statSync(file).isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
  } catch (error) {
    throw ioError(error, "load the plug-in", file);
  }
  try {
    return ((await import(pathToFileURL(file).href)) as { default?: unknown }).default;
  } catch (error) {
    if (error instanceof CsvuError) throw error;
    const hint = "run it with node to see where it fails";
    throw new CsvuError(`cannot load the plug-in: ${messageOf(error)}`, { code: "usage", hint, cause: error });
  }
}

/** Registers the module's formats, and returns its commands. */
async function commandsIn(file: string): Promise<Command[]> {
  try {
    const exported = [(await importDefault(file)) ?? []].flat();
    if (exported.length === 0)
      throw usageError(
        "the plug-in exports no command or format",
        "write export default defineCommand({ ... }), or defineFormat",
      );
    for (const format of exported.filter(isMeantAsFormat)) {
      checkFormat(format);
      registerFormat(batched(format));
    }
    return exported.filter((value) => !isMeantAsFormat(value)).map(wrapPlugin);
  } catch (error) {
    if (error instanceof CsvuError) error.file ??= file;
    throw error;
  }
}

/** Takes each `--plugin FILE` off the start of `words`, and loads it. If two commands have the same name, the later one wins. */
export async function takePlugins(words: string[]): Promise<Command[]> {
  expectBlocking();
  const commands = new Map<string, Command>();
  for (let flag; (flag = /^--plugin(?:=(.*))?$/s.exec(words[0] ?? ""));) {
    words.shift();
    const file = flag[1] ?? words.shift();
    if (!file) throw usageError("--plugin needs a value", "write csvu --plugin FILE COMMAND");
    for (const command of await commandsIn(file)) commands.set(command.name, command);
  }
  return [...commands.values()];
}
