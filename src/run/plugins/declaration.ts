// A user's own command, as `defineCommand` of the library gives it. It may come from another copy or version of the
// library, so it is plain data that is checked by its shape.
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { option, type Option, type OptionSettings } from "../../core/table/index.js";

const isText = (value: unknown): boolean => typeof value === "string";

const KINDS = {
  field: { declare: option.field, fits: isText },
  fields: { declare: option.fields, fits: (value: unknown) => Array.isArray(value) && value.every(isText) },
  text: { declare: option.text, fits: isText },
  number: { declare: option.number, fits: Number.isFinite },
  flag: { declare: option.flag, fits: (value: unknown) => typeof value === "boolean" },
};

/** A step of the library, and the help, need these keys for themselves. */
const RESERVED_KEYS = ["args", "help"];

interface PluginOption extends Pick<OptionSettings, "help" | "short" | "required" | "default"> {
  readonly kind: keyof typeof KINDS;
}

interface PluginCommand {
  readonly name: string;
  readonly summary: string;
  readonly options?: Readonly<Record<string, PluginOption>>;
  start(context: object): unknown;
}

function checkOption(key: string, declared: Partial<PluginOption> | undefined, name: string): void {
  const refuse = (fault: string, hint: string): never => {
    throw usageError(`the option ${quoted(key)} of ${name} ${fault}`, hint);
  };
  if (!/^[a-z][a-zA-Z\d]*$/.test(key)) refuse("has an invalid name", "write the long flag in camelCase");
  if (RESERVED_KEYS.includes(key)) refuse("has a reserved name", "choose another");
  if (!declared?.kind || !Object.hasOwn(KINDS, declared.kind))
    return refuse("is not declared", `use one of option.${Object.keys(KINDS).join(", ")}`);
  if (declared.short !== undefined && !/^[a-z\d]$/i.test(declared.short))
    refuse("has an invalid short form", "give one letter, without the dash");
  if (declared.default !== undefined && !KINDS[declared.kind].fits(declared.default))
    refuse("has a default of the wrong type", `give one that fits option.${declared.kind}`);
}

export function checkPluginCommand(value: unknown): asserts value is PluginCommand {
  const { name, summary, options = {}, start } = Object(value) as Partial<PluginCommand>;
  if (typeof name !== "string" || typeof start !== "function")
    throw usageError("a command needs a name and a start function", "make it with defineCommand");
  if (!/^[\p{L}\d][\p{L}\d_.:-]*$/u.test(name) || name === "then" || name === "help")
    throw usageError(`a command cannot be called ${quoted(name)}`, "choose one word, such as my-command");
  if (typeof summary !== "string") throw usageError(`${name} has no summary`, "say in one line what it does");
  for (const [key, declared] of Object.entries(options)) checkOption(key, declared, name);
}

export function runnerOption({ kind, help, short, required, default: byDefault }: PluginOption): Option {
  const declare = KINDS[kind].declare as (settings: OptionSettings) => Option;
  return declare({ help, short, required, default: byDefault });
}
