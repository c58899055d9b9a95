// Applies the types of a typed header to the output.
import { Header, type DecimalMark } from "../../../core/table/index.js";
import { rowChecker, splitTypedName } from "../../../core/values/declared.js";
import { before } from "../../output/row-guards.js";
import type { StartTable } from "../contract.js";

/**
 * In place, each field gets back the suffix that it has in `written`, and its cells must still fit. A field that was
 * renamed is known by its position.
 */
export function restoringSuffixes(start: StartTable, written: Header, mark: DecimalMark | undefined): StartTable {
  const fields = written.names.map(splitTypedName);
  const old = new Header(fields.map(({ name }) => name));
  return (names, withHeader, readings) => {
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
    return before(start(spelled, withHeader, readings), (row) => {
      check(row);
      return row;
    });
  };
}
