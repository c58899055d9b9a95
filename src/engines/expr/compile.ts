// Turns the user's code into a function. Cell text is only ever passed to it as a value.
import { CsvuError, messageOf, usageError } from "../../core/diagnostics/index.js";
import type { Header } from "../../core/table/index.js";
import { compareText } from "../../core/values/index.js";
import { parseCode, perlAdvice } from "./parse.js";

/** Values that code sees under these names, such as a seeded `Math`. */
export type Scope = Readonly<Record<string, unknown>>;

const PROVIDED: Scope = { cmp: (a: unknown, b: unknown) => compareText(String(a), String(b)) };

export function evaluate<Result>(body: string, scope: Scope): Result {
  const all = { ...PROVIDED, ...scope };
  try {
    return new Function(...Object.keys(all), body)(...Object.values(all)) as Result;
  } catch (error) {
    // The parser knows syntax that an older Node does not.
    throw usageError(`this Node cannot run the code: ${messageOf(error)}`, "write it another way, or update Node");
  }
}

/** What the code threw, as an error that the runner completes with the input's line. */
export function codeFailure(thrown: unknown, source: string, flag: string, header?: Header): CsvuError {
  if (thrown instanceof CsvuError) return thrown;
  const message = messageOf(thrown).replace(
    /__row\.(?:[vtmn](\d+)|subject)/g,
    (_, index?: string) => `$${index ? header?.names[Number(index)] : "_"}`,
  );
  const unknown = thrown instanceof ReferenceError ? /^(\S+) is not defined/.exec(message)?.[1] : undefined;
  const asField = unknown && header?.exactly(unknown).length ? `the field is $${unknown}` : undefined;
  const hint = asField ?? (unknown && perlAdvice(source)) ?? "correct the code or the data";
  return new CsvuError(`the code of ${flag} failed: ${message}`, { hint, cause: thrown });
}

/** Compiles code that sees no row, only the given parameters. With `forEffect`, statements need no `return`. */
export function compilePlain(
  source: string,
  flag: string,
  parameters: readonly string[],
  scope: Scope = {},
  forEffect = false,
): (...values: unknown[]) => unknown {
  const { body } = parseCode(source, flag, !forEffect);
  const run = evaluate<(...values: unknown[]) => unknown>(
    `return function (${parameters.join(", ")}) {{\n${body}\n}};`,
    scope,
  );
  return (...values) => {
    try {
      return run(...values);
    } catch (thrown) {
      throw codeFailure(thrown, source, flag);
    }
  };
}
