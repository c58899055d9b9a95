import { renamedField, type Field, type Table } from "../../core/table/index.js";
import type { AggregateSpec } from "./specs.js";
import { outputNumberField } from "../../core/values/index.js";

/** Whether a function gives cells as they were written. */
export function isVerbatim(name: string): boolean {
  return ["first", "last", "mode", "list"].includes(name);
}

/** The field for an aggregate's results. Those that are cells of the input keep their reading. */
export function resultField(name: string, spec: AggregateSpec, table: Table): Field {
  const { header } = table;
  if (!isVerbatim(spec.function))
    return outputNumberField(table, name, spec.field === undefined ? undefined : header.indexOf(spec.field));
  const index = header.indexOf(spec.field!);
  if (spec.function !== "list") return renamedField(header.fields[index]!, name);
  // A list of integers is no integer, so only the spelling holds.
  return { name, reading: () => ({ ...header.reading(index), type: undefined, kind: undefined, isDeclared: false }) };
}
