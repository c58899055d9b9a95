import type { StartTable, WriteSetup } from "../contract.js";
import { escapeCell } from "./cells.js";

export function markdownWriter({ buffer, options }: WriteSetup): StartTable {
  const writeLine = (cells: readonly string[]): void => buffer.text(`| ${cells.map(escapeCell).join(" | ")} |\n`);
  return (names) => {
    // A Markdown table needs a header, so an input without a header gets its numbered names.
    if (!options.noOutputHeader) {
      writeLine(names);
      writeLine(names.map(() => "---"));
    }
    return { row: (row) => writeLine(row.texts()) };
  };
}
