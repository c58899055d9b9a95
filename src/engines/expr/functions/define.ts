// How a function for the user's code is declared, and the one wrapper through which all are called.
import { CsvuError, usageError } from "../../../core/diagnostics/index.js";
import { CONVERTERS, isMissingValue, type Kind, type Kinds } from "./arguments.js";
import type { CallContext } from "./call-context.js";

/** A name and a kind. `digits?: number` may be left out, and `...values: any` repeats. */
type Parameter = `${string}: ${Kind}`;

type ValueOf<P> = P extends `${infer Name}: ${infer K extends Kind}`
  ? Kinds[K] | (Name extends `${string}?` ? undefined : never)
  : never;

interface Declaration<Params extends readonly Parameter[]> {
  readonly name: string;
  readonly params: Params;
  /** The kind of the result. A missing result is `""` for text, as in a field of text, and otherwise `undefined`. */
  readonly returns: "number" | "date" | "text" | "boolean" | "any";
  /** What it gives, for the help and the manual. */
  readonly help: string;
  /** Code, and the text of the cell that it gives. The tests run it. */
  readonly example: readonly [code: string, result: string];
  /** The body gets missing arguments too, as `undefined`. Otherwise one of them makes the result missing. */
  readonly takesMissing?: boolean;
  /** The kind of the first argument where it is the only one, if that differs. */
  readonly kindAlone?: Kind;
  readonly call: (this: CallContext, ...values: { -readonly [At in keyof Params]: ValueOf<Params[At]> }) => unknown;
}

export interface CodeFunction extends Pick<Declaration<[]>, "name" | "returns" | "help" | "example"> {
  /** As the help shows it: `round(x, digits?)`. */
  readonly signature: string;
  /** The kind of the argument at `index`, in a call that has `count` of them. It says how to read a field there. */
  kindAt(index: number, count: number): Kind;
  /** Throws if the function does not take that many arguments. `call` checks this too, but only once there is a row. */
  checkCount(count: number): void;
  /** What code calls. It converts `values` in place, and throws a `CsvuError` that names the function for a wrong one. */
  call(context: CallContext, values: unknown[]): unknown;
}

export function defineFunction<const Params extends readonly Parameter[]>(
  declaration: Declaration<Params>,
): CodeFunction {
  const { name, params, returns, help, example, takesMissing, kindAlone } = declaration;
  const body = declaration.call as (this: CallContext, ...values: unknown[]) => unknown;
  const names = params.map((param) => param.split(": ")[0]!);
  const kinds = params.map((param) => param.split(": ")[1] as Kind);
  const signature = `${name}(${names.join(", ")})`;
  const least = names.filter((param) => !param.endsWith("?")).length;
  const most = names.at(-1)?.startsWith("...") ? Infinity : names.length;
  const missing = returns === "text" ? "" : undefined;

  const kindAt = (index: number, count: number): Kind =>
    (count === 1 ? kindAlone : undefined) ?? kinds[index] ?? kinds.at(-1) ?? "any";

  function checkCount(count: number): void {
    if (count >= least && count <= most) return;
    const given = count === 1 ? "1 argument" : `${count} arguments`;
    throw usageError(`${signature} is given ${given}`, `call it as in ${example[0]}`);
  }

  function call(context: CallContext, values: unknown[]): unknown {
    const count = values.length;
    checkCount(count);
    try {
      let isComplete = true;
      for (let at = 0; at < count; at++) {
        const kind = kindAt(at, count);
        const isMissing = kind === "key" ? values[at] === null : isMissingValue(values[at]);
        values[at] = isMissing ? undefined : CONVERTERS[kind](values[at], context);
        if (values[at] === undefined) isComplete = false;
      }
      return (isComplete || takesMissing ? body.apply(context, values) : undefined) ?? missing;
    } catch (error) {
      if (error instanceof CsvuError) error.message = `${name}(): ${error.message}`;
      throw error;
    }
  }

  return { name, signature, returns, help, example, kindAt, checkCount, call };
}
