// LTSV: a line for each row, of `name:value` pairs between tabs. It has no way to escape anything.
import { CsvuError, errorAt, quoted } from "../../../core/diagnostics/index.js";
import { uniqueNames } from "../../../core/table/index.js";
import type { StartTable, WriteSetup } from "../contract.js";

const BREAK = /[\t\r\n]/;

function checkName(name: string): void {
  if (!BREAK.test(name) && !name.includes(":")) return;
  const [what, hint] = BREAK.test(name)
    ? ["a tab or line break", "rename the field"]
    : ["a colon", "rename the field, or use csv2ltsv, which writes _ for it"];
  throw new CsvuError(`LTSV cannot hold ${what} in the name ${quoted(name)}`, { code: "field", hint });
}

export function ltsvWriter({ buffer }: WriteSetup): StartTable {
  return (names) => {
    names.forEach(checkName);
    const labels = uniqueNames(names).map((key, index) => `${index === 0 ? "" : "\t"}${key}:`);
    return {
      isRowIndependent: () => true,
      row(row) {
        let line = "";
        for (let index = 0; index < labels.length; index++) {
          const cell = row.text(index);
          if (BREAK.test(cell)) {
            throw errorAt(row, `LTSV cannot hold the tab or line break in field ${quoted(names[index]!)}`, {
              hint: "replace it first, or write another format such as jsonl",
            });
          }
          line += labels[index]! + cell;
        }
        buffer.text(`${line}\n`);
      },
    };
  };
}
