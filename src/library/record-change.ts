// The callback of `edit`, as a command. Each object remembers the record that it came from, so that the in-place
// writer keeps that record's bytes wherever the object goes.
import { CsvuError, didYouMean, errorAt, quoted, type Place } from "../core/diagnostics/index.js";
import { RowMaker, uniqueNames } from "../core/table/index.js";
import type { Cell, Command, Context, Handler, Row } from "../core/table/index.js";
import { converterFor } from "./read/record-maker.js";
import type { CommandInput } from "./worker/protocol.js";
import { cellOf } from "./write/cells.js";

interface Source {
  readonly cells: readonly Cell[];
  readonly line: number;
  readonly origin: number;
}

function cellsOf(row: Row): Cell[] {
  return row.texts().map((text, index) => (row.isNull(index) ? null : text));
}

function isOutOfOrder(origins: readonly number[]): boolean {
  return origins.some((origin, at) => at > 0 && origin < origins[at - 1]!);
}

export class RecordChange implements Command {
  readonly name = "edit";
  readonly summary = "Change records as objects";
  reorders = false;
  private hasRun = false;
  private keys = new Set<string>();

  constructor(private readonly change: (records: object[]) => unknown) {}

  start({ header, input, out, workspace }: Context<object>): Handler {
    this.hasRun = true;
    const { outputMarks } = input as unknown as CommandInput;
    const names = uniqueNames(header.names);
    this.keys = new Set(names);
    const converters = names.map((_, index) => converterFor(input.declaredTypes?.[index], false));
    const valueOf = (cell: Cell, index: number): unknown =>
      converters[index] ? converters[index](cell ?? "", cell === null) : (cell ?? "");
    const sources = new Map<object, Source>();
    return {
      rows(batch) {
        for (const row of batch) {
          const cells = cellsOf(row);
          const record = Object.fromEntries(names.map((name, index) => [name, valueOf(cells[index] ?? null, index)]));
          sources.set(record, { cells, line: row.line, origin: row.origin });
        }
      },
      end: async () => {
        const records = [...sources.keys()];
        await this.change(records);
        this.reorders = isOutOfOrder(records.flatMap((record) => sources.get(record)?.origin ?? []));
        out.header(header.names);
        const maker = new RowMaker(workspace, names.length);
        for (const [position, record] of records.entries()) {
          const source = sources.get(record);
          const values = this.valuesOf(record, { file: header.file, line: source?.line });
          const cells = names.map((name, index) => {
            const value = Object.hasOwn(values, name) ? values[name] : undefined;
            const old = source?.cells[index];
            if (old !== undefined && Object.is(value, valueOf(old, index))) return old;
            if (Number.isFinite(value) && outputMarks[index] === ",") return String(value).replace(".", ",");
            return cellOf(value, name, position + 1);
          });
          out.row(maker.make(cells, source?.line, source?.origin));
          if (out.full) await out.drain();
        }
      },
    };
  }

  /** The runner starts no command on an empty file. Adding records to one is an error, so that they are not lost. */
  async handleEmptyFile(file: string): Promise<void> {
    if (this.hasRun) return;
    const records: object[] = [];
    await this.change(records);
    if (records.length > 0)
      throw new CsvuError("the file is empty, so it has no fields", {
        code: "field",
        file,
        hint: "start it with write",
      });
  }

  private valuesOf(record: unknown, place: Place): Record<string, unknown> {
    if (typeof record !== "object" || record === null || Array.isArray(record))
      throw errorAt(place, "one of the records is not an object", { hint: "take a record out with splice" });
    const unknown = Object.keys(record).find((key) => !this.keys.has(key));
    if (unknown === undefined) return record as Record<string, unknown>;
    const hint = didYouMean(unknown, [...this.keys], quoted) ?? "add it first, with the step add-fields";
    throw errorAt(place, `no field ${quoted(unknown)}`, { code: "field", hint });
  }
}
