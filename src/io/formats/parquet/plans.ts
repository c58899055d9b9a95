// Chooses each column's type, and respells the staged cells that are not yet as DuckDB reads that type.
import type { Notes } from "../../../core/diagnostics/index.js";
import type { Connection } from "../../../support/duckdb/index.js";
import { shouldYield, yieldToEventLoop } from "../../cleanup.js";
import type { TableTypes } from "../../output/typing/meaning.js";
import { encodeBatch, meaningEncoder, spellingEncoder, storedEncoder, type Encoder } from "./encoders.js";
import { isRestorable, restored } from "./spelling.js";
import type { Staging } from "./staging.js";

interface Plan {
  readonly encoder: Encoder;
  /** The type that the input stored, to which the cells are cast if they all still fit. */
  readonly storedType?: string;
}

/** The SQL for the typed rows, and the file that it reads. */
interface TypedRows {
  readonly values: readonly string[];
  readonly table: string;
  readonly staging: Staging;
}

/** For each column, the ways to write it, from the best to one that never fails. */
function plansFor(types: TableTypes, rows: Staging): Plan[][] {
  const { hasEmptyStrings } = rows.text;
  return types.columnsOf(rows).map((output, index) => {
    const column = { ...output, index, hasEmptyStrings, shapes: types.surveys![index]!.shapes };
    const plans = [{ encoder: meaningEncoder(column) }, { encoder: spellingEncoder(column) }];
    const { storedType } = types.header.fields[index]!;
    if (storedType === undefined || storedType === "VARCHAR") return plans;
    const { missing, decimalMark } = types.header.reading(index);
    const isRespelled = column.numbers && decimalMark !== ".";
    return isRespelled ? plans : [{ encoder: storedEncoder(column, missing), storedType }, ...plans];
  });
}

async function failedPlans(connection: Connection, staging: Staging, plans: readonly Plan[]): Promise<number[]> {
  const indexes = [...plans.keys()];
  const untyped = indexes.filter((index) => !plans[index]!.encoder.type());
  const stored = indexes.filter((index) => plans[index]!.storedType);
  if (stored.length === 0) return untyped;
  const checks = stored.map((index) => `bool_and(${isRestorable(`c${index}`, plans[index]!.storedType!)})`);
  const result = await connection.run(`SELECT ${checks.join()} FROM ${staging.table(plans.map(() => "VARCHAR"))}`);
  const [fits] = await result.getRows();
  return [...untyped, ...stored.filter((_, at) => fits![at] === false)];
}

async function respell(rows: Staging, encoders: readonly Encoder[], { text }: Staging): Promise<void> {
  for (const batch of rows.batches()) {
    encodeBatch(batch, encoders);
    text.addAll(batch);
    if (shouldYield()) await yieldToEventLoop();
  }
}

/** For a column whose values an earlier copy has read, so that their warnings are counted once. */
function muted(encoder: Encoder, notes: Notes): Encoder {
  return {
    type: () => encoder.type(),
    encode(batch) {
      const visit = encoder.encode?.(batch);
      return visit && ((row, at) => notes.muted(() => visit(row, at)));
    },
  };
}

function valueOf({ encoder, storedType }: Plan, index: number): string {
  if (storedType) return restored(`c${index}`, storedType);
  return encoder.hasCommas ? `replace(c${index}, ',', '.')::${encoder.type()}` : `c${index}`;
}

/** Copies the rows to a new file if some cell must change, and once more if a column turns out to need its next plan. */
export async function typedRows(
  connection: Connection,
  types: TableTypes,
  rows: Staging,
  newStaging: () => Staging,
  notes: Notes,
): Promise<TypedRows> {
  let wasRead: readonly boolean[] = [];
  for (const choices = plansFor(types, rows); ;) {
    const plans = choices.map(([best]) => best!);
    const encoders = plans.map(({ encoder }) => encoder);
    const staging = encoders.some(({ encode }) => encode) ? newStaging() : rows;
    const quiet = encoders.map((encoder, index) => (wasRead[index] ? muted(encoder, notes) : encoder));
    if (staging !== rows) await respell(rows, quiet, staging);
    wasRead = plans.map(({ storedType }) => !storedType);
    const failed = await failedPlans(connection, staging, plans);
    if (failed.length === 0) {
      const table = staging.table(encoders.map((encoder) => (encoder.hasCommas ? "VARCHAR" : encoder.type()!)));
      return { values: plans.map(valueOf), table, staging };
    }
    if (staging !== rows) await staging.remove();
    for (const index of failed) choices[index]!.shift();
  }
}
