// A file's column has no declared scale, so a number that is stored in it must not be rounded to the one it happens to
// have. A column is widened for a statement that needs it, and narrowed afterwards as far as its values allow. Widening
// all of them for good would change what `id || ''` or `day + n` mean.
import { MAX_DIGITS, kindOf, sqlName, type Connection } from "../duckdb/index.js";
import { assignmentsOf } from "./assignments.js";
import { currentColumns, tableIds, type CurrentColumn, type HeldTable } from "./loader.js";
import type { Statement, Target } from "./statements.js";

const KEPT_DECIMALS = 9;
const WIDE = `DECIMAL(${MAX_DIGITS},${KEPT_DECIMALS})`;

function scaleOf(type: string): number {
  return Number(/,\s*(\d+)\)$/.exec(type)?.[1] ?? 0);
}

/** SQL for the most decimals, trailing zeros aside, among a column's values. */
function mostDecimals(column: string): string {
  return `coalesce(max(length(rtrim(split_part(TRY_CAST(${column} AS ${WIDE})::VARCHAR, '.', 2), '0'))), 0)::INTEGER`;
}

/** The most decimals that each column is about to get, by its name in lower case. Undefined if that is not known. */
async function comingDecimals(
  connection: Connection,
  statement: Statement,
  target: Target,
  columns: readonly CurrentColumn[],
  parameters: readonly string[],
): Promise<Map<string, number> | undefined> {
  const assignments = assignmentsOf(statement, target);
  if (!assignments) return undefined;
  const names = assignments.names ?? columns.map(({ name }) => name);
  const aliases = names.map((_, index) => `v${index}`);
  try {
    const measures = aliases.map((alias) => mostDecimals(`${alias}::VARCHAR`));
    const query = await connection.prepare(
      `SELECT ${measures.join()} FROM (${assignments.query}) t(${aliases.join()})`,
    );
    query.bind(parameters.slice(0, query.parameterCount));
    const [decimals] = await (await query.run()).getRows();
    return new Map(names.map((name, index) => [name.toLowerCase(), decimals![index] as number]));
  } catch {
    // If the statement itself is at fault, running it will say so.
    return undefined;
  }
}

/** Call it before the statement runs, and what it returns afterwards. */
export async function widenFor(
  connection: Connection,
  statement: Statement,
  target: Target,
  held: readonly HeldTable[],
  parameters: readonly string[],
): Promise<() => Promise<void>> {
  const [, id] =
    [...(await tableIds(connection))].find(([name]) => name.toLowerCase() === target.name.toLowerCase()) ?? [];
  const fields = held.find((table) => table.id === id)?.columns;
  const columns = fields ? await currentColumns(connection, id!, fields) : [];
  const narrow = columns.filter(
    ({ origin, type }) => origin && kindOf(type) === "exact" && scaleOf(type) < KEPT_DECIMALS,
  );
  const coming =
    narrow.length > 0 ? await comingDecimals(connection, statement, target, columns, parameters) : undefined;
  const widened = narrow.filter(({ name, type }) => !coming || (coming.get(name.toLowerCase()) ?? 0) > scaleOf(type));

  const table = sqlName(target.name);
  const retype = (name: string, type: string): Promise<unknown> =>
    connection.run(`ALTER TABLE ${table} ALTER ${sqlName(name)} TYPE ${type}`);
  for (const { name } of widened) await retype(name, WIDE);
  return async () => {
    for (const { name, type } of widened) {
      const result = await connection.run(`SELECT ${mostDecimals(sqlName(name))} FROM ${table}`);
      const scale = (await result.getRows())[0]![0] as number;
      await retype(name, scale <= scaleOf(type) ? type : `DECIMAL(${MAX_DIGITS},${scale})`);
    }
  };
}
