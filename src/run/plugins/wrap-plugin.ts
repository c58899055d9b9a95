// Makes a user's own command one that the runner can run. It sees only the public part of the context.
import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import { fieldsByName, type Command, type Handler, type Output, type Table } from "../../core/table/index.js";
import { checkPluginCommand, runnerOption } from "./declaration.js";
import { GuardedBatch, GuardedRow, checkedText } from "./guarded-rows.js";

interface PluginHandler {
  rows?(batch: GuardedBatch): unknown;
  end?(): unknown;
}

function checkedTexts(given: unknown, method: string): string[] {
  if (Array.isArray(given)) return Array.from(given, checkedText);
  throw usageError(`${method} cannot take this ${typeof given}`, "give an array of strings");
}

function publicOutput(out: Output, input: Table): object {
  return {
    header: (names: unknown) => out.header(fieldsByName(input, checkedTexts(names, "out.header"))),
    row: (row: unknown) => out.row(row instanceof GuardedRow ? GuardedRow.unwrap(row) : checkedTexts(row, "out.row")),
  };
}

/** The runner adds the line, if a loop is at a row. */
async function inFile(file: string | undefined, work: () => unknown): Promise<unknown> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CsvuError) error.file ??= file;
    throw error;
  }
}

function runnerHandler(own: PluginHandler | undefined, file: string | undefined): Handler {
  if (typeof own?.rows !== "function" && typeof own?.end !== "function")
    throw usageError("start gave nothing to run", "return an object with rows(batch), end() or both");
  return {
    async rows(batch) {
      const guarded = new GuardedBatch(batch);
      await inFile(file, () => own.rows?.(guarded));
      guarded.isExpired = true;
    },
    end: async () => void (await inFile(file, () => own.end?.())),
  };
}

export function wrapPlugin(own: unknown): Command {
  checkPluginCommand(own);
  const declared = Object.entries(own.options ?? {});
  return {
    name: own.name,
    summary: own.summary,
    options: Object.fromEntries(declared.map(([key, option]) => [key, runnerOption(option)])),
    async start({ options, header, input, out }) {
      const context = {
        options,
        header: { names: [...header.names], indexOf: (name: string) => header.indexOf(String(name)) },
        out: publicOutput(out, input),
      };
      const handler = await inFile(header.file, () => own.start(context));
      return runnerHandler(handler as PluginHandler | undefined, header.file);
    },
  };
}
