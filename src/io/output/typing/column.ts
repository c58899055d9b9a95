// What both policies, keeping the spelling and writing the meaning, tell a writer about a column.
import { JsonForm, kernel } from "../../../core/kernel/index.js";
import { Header, type Cell, type ColumnType, type Field, type Row } from "../../../core/table/index.js";
import { Sample, type DateColumn, type NumberColumn } from "../../../core/values/index.js";
import type { WriteSetup } from "../../formats/contract.js";

export type TypingSetup = Pick<
  WriteSetup,
  "options" | "notes" | "workspace" | "inputName" | "nullText" | "spelling" | "typedHeader"
>;

export interface OutputColumn {
  /** Only the meaning has other types than `string`, `number`, `boolean` and `date`. */
  readonly type: ColumnType;
  /** The cell to write: a plain number, an ISO date, `true` or `false`, or null. Absent if cells stay as they are. */
  readonly value?: ((row: Row) => Cell) | undefined;
  /** Says which cells are their own `value`, for a writer that can leave their bytes alone. */
  readonly isPlain?: ((row: Row) => boolean) | undefined;
  /** The shapes of the cells that are sure to be plain, for a writer that takes a batch at a time. */
  readonly plainShapes?: number | undefined;
  /** What `value` reads numbers with, for a writer that needs their size. */
  readonly numbers?: NumberColumn | undefined;
  /** The same for dates, months and times. */
  readonly dates?: DateColumn | undefined;
  /** Says which cells are text although they look like the type. */
  readonly isText?: ((row: Row) => boolean) | undefined;
}

export const TEXT: OutputColumn = { type: "string" };

/** What the cell is if it stands in JSON as it is spelled. A number is no integer past 2^53. */
export function literalType(row: Row, index: number): "number" | "boolean" | "string" {
  const form = row.isEmpty(index) ? JsonForm.string : kernel.jsonForm(row.start(index), row.end(index));
  return form === JsonForm.number ? "number" : form === JsonForm.boolean ? "boolean" : "string";
}

/** Whether a format that has nulls writes one for the cell. */
export function isNullCell(row: Row, index: number, { nullText }: Pick<WriteSetup, "nullText">): boolean {
  return nullText === undefined ? row.isEmpty(index) : row.isNull(index);
}

/** Whether the input held some of the field's cells as text that could be taken for other values. */
export function isStoredText({ storedAs, lookalikes }: Field): boolean {
  return storedAs === "json" ? lookalikes !== undefined : storedAs !== undefined;
}

/** Reads the output as the next step of a chain would. */
export function outputSample(setup: TypingSetup, fields: readonly (string | Field)[]): Sample {
  return setup.workspace.own(
    new Sample(new Header(fields, setup.inputName), { given: setup.spelling, separator: "," }),
  );
}
