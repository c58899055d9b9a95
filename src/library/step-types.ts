// The types with which the compiler checks the steps of `transform` and `edit`.
import type { StepOptions } from "../generated/step-options.js";
import type { Command, Option, OptionValues, Options } from "./define-command.js";

export type StepName = keyof StepOptions | Command;

type OwnStepOptions<Declared extends Options> = Partial<OptionValues<Declared>> & {
  readonly [Key in keyof Declared as Declared[Key] extends Option<unknown, true> ? Key : never]: unknown;
} & { readonly args?: readonly [] };

type OptionsOf<Name> = Name extends keyof StepOptions
  ? StepOptions[Name]
  : Name extends Command<infer Declared>
    ? OwnStepOptions<Declared>
    : never;

/** Commands that chain as with `then`: each is `[name, options?]`, or `[command, options?]` for your own. */
export type Steps<Names extends readonly StepName[]> = {
  readonly [At in keyof Names]: readonly [name: Names[At], options?: NoInfer<OptionsOf<Names[At]>>];
};
