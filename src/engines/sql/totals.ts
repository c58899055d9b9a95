// Keeps amounts in two currencies out of a total of all rows. SQL sees only their numbers.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { foldAscii } from "../../core/table/index.js";
import type { Column } from "./columns.js";
import type { Statement } from "./statements.js";

/** With one of these a statement may keep the currencies apart, so the column's warning has to do. */
const CHOOSES_ROWS = /^(?:where|group|partition|join|pivot|limit)$/;

export function refuseMixedTotals({ tokens }: Statement, columns: readonly Column[]): void {
  const mixed = columns.filter(({ numbers }) => numbers?.hasSeveralCurrencies);
  if (mixed.length === 0 || tokens.some(({ word }) => CHOOSES_ROWS.test(word))) return;
  tokens.forEach(({ word }, at) => {
    const operand = tokens[at + 3]?.word === "." ? at + 4 : at + 2;
    if (!/^(?:sum|avg|mean)$/.test(word) || tokens[operand + 1]?.word !== ")") return;
    const column = mixed.find(({ name }) => foldAscii(name) === foldAscii(tokens[operand]!.name));
    if (!column) return;
    throw new CsvuError(`field ${quoted(column.name)} has two currencies in one total`, {
      file: column.table.name,
      hint: "convert the amounts, or put the currency in a field of its own and group by that",
    });
  });
}
