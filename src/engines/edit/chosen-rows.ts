// The rows that an edit applies to.
import { CsvuError, counted, quoted, usageError } from "../../core/diagnostics/index.js";
import { option, type OptionValues, type Row, type Table } from "../../core/table/index.js";
import { rowRanges } from "../fields/row-ranges.js";
import { compileQuery } from "../query/index.js";

export const choiceOptions = {
  where: option.text({ placeholder: "QUERY", complete: "query", help: "The rows that match, as in search" }),
  whereCode: option.code({ help: "The rows for which this JavaScript is true" }),
  dataRow: option.texts({ placeholder: "N[-M]", help: "The rows with these numbers, from 1" }),
  all: option.flag({ help: "Every row" }),
};

export const CHOICES = ["where", "whereCode", "dataRow", "all"] as const;

export interface ChosenRows {
  /** Ask once for each row, in order. */
  has(row: Row): boolean;
  /** After the last row. */
  end?(): void;
}

export function pastTheEnd(flag: string, number: number, rows: number, table: Table): CsvuError {
  const message = `${flag} reaches data row ${number}, but the table has ${counted(rows, "row")}`;
  return new CsvuError(message, { code: "usage", file: table.name, hint: "count from 1, without the header" });
}

export async function chosenRows(options: OptionValues<typeof choiceOptions>, table: Table): Promise<ChosenRows> {
  const { where, whereCode, dataRow, all } = options;
  if (all) return { has: () => true };
  if (where !== undefined) return { has: compileQuery(where, table) };
  if (whereCode !== undefined) {
    const { RowCode } = await import("../expr/index.js");
    const test = new RowCode(whereCode, table, { flag: "--where-code", isTest: true });
    const assigned = test.changedFields().find((field, index) => field !== table.header.fields[index]);
    if (assigned) throw usageError(`--where-code assigns to ${quoted(assigned.name)}`, "compare with ==");
    return { has: (row) => Boolean(test.run(row)) };
  }
  const ranges = rowRanges("--data-row", dataRow.join(","));
  let [number, current] = [0, 0];
  return {
    has() {
      number++;
      while (current < ranges.length && ranges[current]!.last < number) current++;
      return current < ranges.length && ranges[current]!.first <= number;
    },
    end() {
      const beyond = ranges.find(({ last }) => last > number);
      if (beyond) throw pastTheEnd("--data-row", beyond.last, number, table);
    },
  };
}
