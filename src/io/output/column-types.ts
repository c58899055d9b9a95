// Chooses the column types for formats that have types. A cell fits a type only if its text can stay as it is.
import { JsonForm, kernel } from "../../core/kernel/index.js";
import { RowBuffer, type Row, type Workspace } from "../../core/table/index.js";
import type { TableWriter, WriteSetup } from "../formats/contract.js";

export type ColumnType = "string" | "number" | "boolean" | "date";

export interface TypingRules {
  /** Whether the format has dates. */
  readonly dates?: boolean;
  /** By column: a type that applies whatever the cells are. */
  readonly declared?: readonly (ColumnType | undefined)[];
}

const SAMPLE_ROWS = 1000;
const SAMPLE_BYTES = 64 * 2 ** 20;

function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

/** The type of a cell that is not empty. A number is one of JSON's, but no integer past 2^53. */
export function cellType(row: Row, index: number, dates = false): ColumnType {
  const form = kernel.jsonForm(row.start(index), row.end(index));
  if (form === JsonForm.number) return "number";
  if (form === JsonForm.boolean) return "boolean";
  return dates && isDay(row.text(index)) ? "date" : "string";
}

/** Whether a format that has nulls writes one for the cell. */
export function isNullCell(row: Row, index: number, { nullText }: Pick<WriteSetup, "nullText">): boolean {
  return nullText === undefined ? row.isEmpty(index) : row.isNull(index);
}

/** Finds the type that all the non-empty cells of each column share. */
export class ColumnTypes {
  private readonly found: (ColumnType | undefined)[];

  constructor(
    width: number,
    private readonly rules: TypingRules = {},
  ) {
    this.found = Array.from({ length: width });
  }

  /** A column with no values holds strings, which any later cell fits. */
  get types(): ColumnType[] {
    return this.found.map((type, index) => this.rules.declared?.[index] ?? type ?? "string");
  }

  add(row: Row): void {
    const { found } = this;
    for (let index = 0; index < found.length; index++) {
      if (found[index] === "string" || row.isEmpty(index)) continue;
      const type = cellType(row, index, this.rules.dates);
      found[index] = (found[index] ?? type) === type ? type : "string";
    }
  }
}

const WRITTEN_AS = { string: "string", int: "number", float: "number", bool: "boolean", datetime: "string" } as const;

/** The rules for these fields under the run's options. Declared dates are left to their cells, which may not be ISO. */
export function typingRules({ declaredType }: WriteSetup, names: readonly string[], dates = false): TypingRules {
  const types = names.map((name) => declaredType?.(name));
  return { dates, declared: types.map((type) => (type && type !== "date" ? WRITTEN_AS[type] : undefined)) };
}

/** For a format that streams: holds the first rows back, and starts the real writer with the types that they show. */
export class TypedWriter implements TableWriter {
  private held: RowBuffer | undefined;
  private writer: TableWriter | undefined;

  constructor(
    private readonly columns: ColumnTypes,
    private readonly workspace: Workspace,
    private readonly start: (types: readonly ColumnType[]) => TableWriter,
  ) {}

  row(row: Row): void {
    if (this.writer) return this.writer.row(row);
    const held = (this.held ??= this.workspace.own(new RowBuffer(row.width, row.file)));
    this.columns.add(held.add(row));
    if (held.length >= SAMPLE_ROWS || held.bytes >= SAMPLE_BYTES) this.release();
  }

  isRowIndependent(): boolean {
    return this.writer?.isRowIndependent?.() ?? false;
  }

  end(): void | Promise<void> {
    return (this.writer ?? this.release()).end?.();
  }

  private release(): TableWriter {
    const writer = (this.writer = this.start(this.columns.types));
    for (const row of this.held?.batch() ?? []) writer.row(row);
    this.held?.dispose();
    return writer;
  }
}
