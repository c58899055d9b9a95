import { computedField, renamedField, type Field, type Header } from "../../core/table/index.js";
import type { AggregateSpec } from "./specs.js";

/** The field for an aggregate's results. Those that are cells of the input keep their reading. */
export function resultField(name: string, spec: AggregateSpec, header: Header): Field {
  if (spec.function === "list") return { name };
  const isCell = ["first", "last", "mode"].includes(spec.function);
  return isCell ? renamedField(header.fields[header.indexOf(spec.field!)]!, name) : computedField(name);
}
