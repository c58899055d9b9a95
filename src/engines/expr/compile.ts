// Turns the user's code into a function. Cell text is only ever passed to it as a value.
import type { AnyNode } from "acorn";
import { CsvuError, messageOf, usageError } from "../../core/diagnostics/index.js";
import type { Header, Table } from "../../core/table/index.js";
import { compareText } from "../../core/values/index.js";
import { findFunctions } from "./calls.js";
import { Cell, mentionOf } from "./cell.js";
import { codeLockout } from "./lockout.js";
import { LooseCells } from "./loose-cells.js";
import { findMentions, type Mention } from "./mentions.js";
import { Operators } from "./operators.js";
import { codeName, parseCode, perlAdvice } from "./parse.js";
import { rewrite } from "./rewrite.js";
import { TypedField } from "./typed-field.js";

/** Values that code sees under these names, such as a seeded `Math`. */
export type Scope = Readonly<Record<string, unknown>>;

const PROVIDED: Scope = { cmp: (a: unknown, b: unknown) => compareText(String(a), String(b)) };

/** The names that code with this scope can use without declaring them. */
export function providedNames(scope: Scope = {}): string[] {
  return Object.keys({ ...PROVIDED, ...scope });
}

function refuseToRun(): never {
  throw new Error("the user's code may not run now");
}

/** The only place where the user's code becomes a function. `body` returns that function. */
export function evaluate<Result>(body: string, scope: Scope): Result {
  if (codeLockout.isOn) return refuseToRun as Result;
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
  const raw = messageOf(thrown);
  const nameAt = (index: string): string => header?.names[Number(index)] ?? "";
  const message = raw
    .replace(/__row\.(?:[vtm](\d+)|subject)/g, (_, index?: string) => (index ? mentionOf(nameAt(index)) : "$_"))
    .replace(/__(?:op|code)\.\w+\(\.\.\.\)/g, "(...)");
  const [, index, method = ""] = /^__row\.v(\d+)\.(\w+) is not a function/.exec(raw) ?? [];
  const asText =
    method in String.prototype && index !== undefined
      ? `this cell is a number; ${mentionOf(nameAt(index), "$_")} is its text`
      : undefined;
  const asResult = /^__op\.call\(\.\.\.\)\.\w+ is not a function/.test(raw)
    ? 'to make text of a date or a number, use format, as in format(d, "%Y-%m")'
    : undefined;
  const unknown = thrown instanceof ReferenceError ? /^(\S+) is not defined/.exec(message)?.[1] : undefined;
  const asField = unknown && header?.exactly(unknown).length ? `the field is $${unknown}` : undefined;
  const hint = asText ?? asResult ?? asField ?? (unknown && perlAdvice(source)) ?? "correct the code or the data";
  return new CsvuError(`${codeName(flag)} failed: ${message}`, { hint, cause: thrown });
}

interface PlainSettings {
  readonly scope?: Scope;
  /** Statements need no `return`. */
  readonly forEffect?: boolean;
  /** The parameters `$a` and `$b` are rows of this table, so operators read their cells by type. */
  readonly rowsOf?: Table | undefined;
}

/** Compiles code that sees only the given parameters. */
export function compilePlain(
  source: string,
  flag: string,
  parameters: readonly string[],
  { scope = {}, forEffect = false, rowsOf }: PlainSettings = {},
): (...values: unknown[]) => unknown {
  const parsed = parseCode(source, flag, !forEffect);
  const header = rowsOf?.header;
  const fields: TypedField[] = [];
  const field = (index: number): TypedField => (fields[index] ??= new TypedField(rowsOf!, index));
  const { body, recallsCells } = rewrite(parsed, {
    mentions: header ? findMentions(parsed.program, { header, comparesRows: true }) : new Map<AnyNode, Mention>(),
    functions: findFunctions(parsed.program, { source, flag, provided: [...providedNames(scope), ...parameters] }),
    field,
  });
  const operators = new Operators();
  operators.tracksCells = recallsCells;
  const looseCells = (operators.looseCells = rowsOf && recallsCells ? new LooseCells(field) : undefined);
  const run = evaluate<(...values: unknown[]) => unknown>(
    `return function (${parameters.join(", ")}) {{\n${body}\n}};`,
    {
      ...scope,
      __op: operators,
      __cell: (index: number, text: string) => new Cell(field(index), text, text, "text"),
    },
  );
  return (...values) => {
    operators.startRun();
    if (looseCells) for (const row of values) if (Array.isArray(row)) looseCells.addRow(row as string[]);
    try {
      return run(...values);
    } catch (thrown) {
      throw codeFailure(thrown, source, flag);
    }
  };
}
