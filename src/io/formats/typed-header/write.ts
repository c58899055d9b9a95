// Applies the types of a typed header to the output.
import { Header, Projection, type DecimalMark, type DeclaredType, type Workspace } from "../../../core/table/index.js";
import { rowChecker, splitTypedName } from "../../../core/values/declared.js";
import { before } from "../../output/row-guards.js";
import type { StartTable } from "../contract.js";

const LOOSE_NUMBER = /^(?:\+|(-))?(?=[.,]?\d)(\d*)(?:[.,](\d+))?(e[+-]?\d+)?$/i;

/** `+007,50` as `7.50`, and `TRUE` as `true`. Other text stays. */
function plainSpelling(text: string, type: DeclaredType): string {
  if (type === "bool") return /^(?:true|false)$/i.test(text) ? text.toLowerCase() : text;
  const parts = LOOSE_NUMBER.exec(text);
  if (!parts) return text;
  const [, sign = "", whole = "", decimals, exponent = ""] = parts;
  return `${sign}${whole.replace(/^0+/, "") || "0"}${decimals ? `.${decimals}` : ""}${exponent}`;
}

/** For a format with types, which has only one way to spell a number or a boolean. */
export function respellingDeclared(
  start: StartTable,
  declaredType: (name: string) => DeclaredType | undefined,
  workspace: Workspace,
): StartTable {
  return (names, withHeader) => {
    const writer = start(names, withHeader);
    const fields = names.flatMap((name, index) => {
      const type = declaredType(name);
      return type === "int" || type === "float" || type === "bool" ? { type, index } : [];
    });
    if (fields.length === 0) return writer;
    const copy = new Projection(workspace, [...names.keys()]);
    return before(writer, (given) => {
      const row = copy.of(given);
      for (const { type, index } of fields)
        if (!row.isEmpty(index)) row.set(index, plainSpelling(given.text(index), type));
      return row;
    });
  };
}

/**
 * In place, each field gets back the suffix that it has in `written`, and its cells must still fit. A field that was
 * renamed is known by its position.
 */
export function restoringSuffixes(start: StartTable, written: Header, mark: DecimalMark | undefined): StartTable {
  const fields = written.names.map(splitTypedName);
  const old = new Header(fields.map(({ name }) => name));
  return (names, withHeader) => {
    const output = new Header(names);
    const spelled = names.map((name, index) => {
      const isRenamed = names.length === old.width && output.exactly(old.names[index]!).length === 0;
      const source = old.exactly(name)[output.exactly(name).indexOf(index)];
      const inherits = isRenamed && !splitTypedName(name).type;
      const type = fields[source ?? (inherits ? index : -1)]?.type;
      return type ? `${name}:${type}` : name;
    });
    const types = spelled.map((name) => splitTypedName(name).type);
    const check = rowChecker(names, types, mark);
    return before(start(spelled, withHeader), (row) => {
      check(row);
      return row;
    });
  };
}
