// --typed-header: `age:int` is the field `age`, with a declared type.
import { quoted } from "../../../core/diagnostics/index.js";
import { DECLARED_TYPES, Header, type RowSource } from "../../../core/table/index.js";
import { rowChecker, splitTypedName } from "../../../core/values/declared.js";
import { checkedRows } from "../../input/checked-rows.js";
import type { ReadSetup } from "../contract.js";

/** The source under its bare names, with its cells checked unless the command does that itself. */
export function withDeclaredTypes(source: RowSource, setup: Omit<ReadSetup, "source">): RowSource {
  const { options, requests, notes } = setup;
  const { file, line } = source.header;
  const fields = source.header.names.map(splitTypedName);
  for (const { name, type } of fields) {
    if (type || !name.includes(":")) continue;
    const message = `${quoted(name)} is taken as the name of a string field; the types are ${DECLARED_TYPES.join(", ")}`;
    notes.warn(message, { file, line }, "unknown type");
  }
  const names = fields.map(({ name }) => name);
  const declaredTypes = fields.map(({ type }) => type ?? "string");
  return {
    header: new Header(names, file, line),
    hasHeader: source.hasHeader,
    declaredTypes,
    facts: source.facts?.bind(source),
    next: requests.keepMistyped
      ? () => source.next()
      : checkedRows(source, rowChecker(names, declaredTypes, options.decimalMark)),
  };
}
