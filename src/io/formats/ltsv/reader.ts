// Reads LTSV, in which each line is a row of `name:value` pairs separated by tabs.
import { quoted } from "../../../core/diagnostics/index.js";
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { parseError } from "../records/errors.js";
import { KeyedFields } from "../records/keyed.js";
import { isBlank } from "../records/lines.js";
import { parseLines } from "../records/parse.js";
import { bufferedTable } from "../records/tables.js";

export function openLtsv(setup: ReadSetup): Promise<RowSource> {
  const fields = new KeyedFields(setup, "repeats in a line and became another field");
  const records = parseLines(setup, (emit) => ({
    line(text, line) {
      if (isBlank(text)) return;
      for (const pair of text.split("\t")) {
        const colon = pair.indexOf(":");
        if (colon >= 0) fields.set(pair.slice(0, colon), pair.slice(colon + 1), line);
        else if (!isBlank(pair))
          throw parseError(
            setup,
            line,
            `${quoted(pair)} has no colon`,
            "write name:value, with tabs between the pairs",
          );
      }
      emit(fields.take(), line);
    },
  }));
  return bufferedTable(setup, records, () => fields.names);
}
