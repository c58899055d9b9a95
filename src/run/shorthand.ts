// The names under which a command takes an option's value as its first argument, as in `select id,name`.
import type { Command } from "../core/table/index.js";
import type { StepRequest } from "./plan.js";

/** The declaration that holds under one of a command's names. */
export function calledAs(command: Command, name: string): Command {
  const { shorthand } = command;
  if (!shorthand?.names.includes(name)) return command;
  return { ...command, calledAs: name, args: [shorthand.argument] };
}

/** Moves the first argument to the option that it stands for. */
export function expandShorthand(request: StepRequest): StepRequest {
  const { command, given, positionals } = request;
  const [first, ...rest] = positionals;
  if (!command.shorthand || command.calledAs === undefined || typeof first !== "string") return request;
  const { option, argument } = command.shorthand;
  if (argument.unless?.some((key) => given[key] !== undefined && given[key] !== false)) return request;
  const value = command.options?.[option]?.repeats ? [first] : first;
  return { command, given: { ...given, [option]: value }, positionals: rest };
}
