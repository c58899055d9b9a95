// Reads and checks the list of changes that `diff` wrote.
import { CsvuError, errorAt, quoted, type Place } from "../../core/diagnostics/index.js";
import { RowsByKey, keyText } from "../../core/spill/index.js";
import type { Table, Workspace } from "../../core/table/index.js";
import { keyFields, type KeyRules } from "../../core/values/index.js";
import { FIELDS_BESIDE_KEY, OP, OPS, changeLayout, type ChangeLayout, type Op } from "./format.js";

interface FieldChange extends Place {
  readonly op: "field-removed" | "field-added";
  readonly name: string;
}

export interface Changes {
  readonly layout: ChangeLayout;
  readonly keyNames: readonly string[];
  readonly fields: readonly FieldChange[];
  /** The lines about rows. Those of one key have the same op. */
  readonly lines: RowsByKey;
}

const NOT_A_DIFF_HINT = "give what csvu diff wrote, after the table to patch";

export async function readChanges(table: Table, workspace: Workspace, rules: KeyRules): Promise<Changes> {
  // `diff` always writes a header, and --no-header, given for the table to patch, covers this input too.
  let isAtHeader = !table.hasHeader && table.sample.length > 0;
  const names = isAtHeader ? table.sample[0]!.texts() : table.header.names;
  if (names.length <= FIELDS_BESIDE_KEY || !/^op(_\d+)?$/i.test(names[OP]!)) {
    throw new CsvuError("the fields are not op, a key, field, old and new", {
      file: table.name,
      hint: NOT_A_DIFF_HINT,
    });
  }
  const places = changeLayout(names.length - FIELDS_BESIDE_KEY);
  const layout = { ...places, key: keyFields(table, places.key, rules) };
  const fields: FieldChange[] = [];
  const lines = new RowsByKey(workspace, rules);

  for await (const batch of table) {
    for (const line of batch) {
      const op = line.text(OP) as Op;
      if (isAtHeader) {
        isAtHeader = false;
      } else if (!OPS.includes(op)) {
        throw errorAt(line, `${quoted(op)} is not a valid op`, { hint: `write one of ${OPS.join(", ")}` });
      } else if (op === "field-removed" || op === "field-added") {
        fields.push({ op, name: line.ownText(layout.field), file: line.file, line: line.line });
      } else {
        const first = lines.row(lines.first(lines.add(line, layout.key)));
        if (first.equals(OP, line, OP)) continue;
        const message = `the key ${quoted(keyText(line, layout.key))} is both ${first.text(OP)} and ${op}`;
        throw errorAt(line, message, { code: "conflict", hint: "apply one diff at a time" });
      }
    }
  }
  return { layout, keyNames: layout.key.map((index) => names[index]!), fields, lines };
}
