// Runs the statements of one query.
import type { DuckDBMaterializedResult, DuckDBPreparedStatement, DuckDBResult, StatementType } from "@duckdb/node-api";
import {
  CsvuError,
  counted,
  didYouMean,
  messageOf,
  quoted,
  usageError,
  type Notes,
} from "../../core/diagnostics/index.js";
import { foldAscii, type Cell, type Database, type Workspace } from "../../core/table/index.js";
import { connect, loadApi, writableTypes, type Connection } from "../../support/duckdb/index.js";
import type { Column } from "./columns.js";
import { refuseDoubtfulText, whyText } from "./doubtful-text.js";
import type { KeptTables } from "./kept-tables.js";
import { exactCasts, withValues } from "./literals.js";
import { EmptyInput, Loader, rowBudget } from "./loader.js";
import { parameterText, withNumberCasts, type Parameter } from "./parameters.js";
import { SHORT_PRODUCT, isOverflow, longProducts, productsOf, withDoubleProducts } from "./products.js";
import type { Outcome } from "./result.js";
import { rewritten, splitStatements, targetsOf, type Statement, type Target } from "./statements.js";
import { storeTables } from "./store.js";
import { isSumOverflow, withDoubleSums } from "./sums.js";
import { refuseMixedTotals } from "./totals.js";
import { usedNames } from "./used-names.js";
import { widenFor } from "./widening.js";
import { assertKnownCells } from "./unknown-columns.js";

export interface SessionSetup {
  readonly database: Database;
  readonly workspace: Workspace;
  readonly notes: Notes;
  readonly parameters: readonly Parameter[];
  readonly asText: boolean;
  /** Gets the number of rows that the statements changed, if DuckDB counts them all. */
  touched(rows: number): void;
  /** Set for a program's open database, whose statements share their tables. */
  readonly kept?: KeptTables;
  /** Gets the number of rows that each statement inserted, updated or deleted. */
  onChanges?(rows: number): void;
}

const NEEDS_OTHER_TYPE = /Binder Error.*VARCHAR/;
const NO_SUCH_COLUMN = /Binder Error: (?:Referenced column .* not found|.* does not have a column named)/;
const NO_SUCH_TABLE = /Table with name (.*?) does not exist/s;
const LISTS_TABLES = /^(?:information_schema|sqlite_master|duckdb_tables|duckdb_columns)$/;
/** These would make changes that no file follows, or renumber rows. */
const REFUSED = ["attach", "prepare", "use", "checkpoint", "force", "vacuum", "rollback", "abort"];
/** A run is already atomic, so these statements are not needed. */
const NEEDLESS = ["begin", "start", "commit", "end"];
const STORING: readonly Target["verb"][] = ["insert", "update", "merge"];

function listsTables({ tokens }: Statement): boolean {
  const words = tokens.map(({ word }) => word);
  return /^show (?:all|tables)\b/.test(words.join(" ")) || words.some((word) => LISTS_TABLES.test(word));
}

/** The tables that the statements change, make or drop, temporary ones aside. */
function changedTables(
  statements: readonly Statement[],
  database: Database,
  madeBefore: readonly string[] = [],
): string[] {
  const temporary = new Set(madeBefore);
  return statements.flatMap((statement) =>
    targetsOf(statement).flatMap(({ verb, name }) => {
      const key = name.toLowerCase();
      if (verb === "temporary" && database.find(name))
        throw usageError(`the temporary table ${quoted(name)} would hide a file`, "give it another name");
      if (verb === "temporary") temporary.add(key);
      if (!temporary.has(key)) return [name];
      if (statement.tokens[0]!.word === "drop") temporary.delete(key);
      return [];
    }),
  );
}

class Session {
  private readonly loader: Loader;
  private usedParameters = 0;
  private ambiguousNames: ReadonlySet<string> = new Set();

  constructor(
    private readonly connection: Connection,
    private readonly setup: SessionSetup,
    usedNames: ReadonlySet<string> | undefined,
  ) {
    this.loader = new Loader(connection, setup.database, setup.workspace, setup.asText, usedNames, setup.kept);
  }

  async run(statements: readonly Statement[], changed: readonly string[]): Promise<Outcome> {
    const { connection, loader } = this;
    const { database, workspace, parameters, kept } = this.setup;
    if (changed.length > 0) await database.lock(changed);
    for (const name of (await kept?.refresh(database, statements, changed)) ?? []) await loader.load(name);
    for (const name of changed) await loader.load(name, true);
    for (const { names, isNamedFile } of database.sources) if (isNamedFile && !kept) await loader.load(names[0]!);
    if (statements.some(listsTables)) await this.loadAll();

    let result: DuckDBResult | undefined;
    let touched = 0;
    for (const statement of statements) {
      result?.closeSync();
      for (const table of loader.held) assertKnownCells(statement, table);
      // Where files change, the result is complete before any does.
      const verb = targetsOf(statement)[0]?.verb;
      const typed = withNumberCasts(statement, parameters.slice(this.usedParameters));
      result = await this.execute(typed, statement === statements.at(-1) && changed.length === 0 && !verb);
      const targets = targetsOf(statement).filter(({ name }) => changed.includes(name));
      const isCounted = result.returnType === loadApi().ResultReturnType.CHANGED_ROWS;
      if (targets.length > 0) touched += isCounted && targets[0]!.verb !== "define" ? result.rowsChanged : NaN;
      // With RETURNING, the result has a row for each change.
      if (verb && verb !== "define" && verb !== "temporary")
        this.setup.onChanges?.(isCounted ? result.rowsChanged : (result as DuckDBMaterializedResult).rowCount);
    }
    if (changed.length > 0 && !Number.isNaN(touched)) this.setup.touched(touched);
    workspace.own({ dispose: () => result!.closeSync() });
    if (this.usedParameters < parameters.length) throw this.wrongParameterCount();
    if (changed.length > 0) await storeTables(connection, database, workspace, loader.held);
    return {
      result: result!,
      statement: statements.at(-1)!,
      loaded: loader.columns,
      ambiguousNames: this.ambiguousNames,
    };
  }

  private async loadAll(): Promise<void> {
    for (const { names } of this.setup.database.sources) {
      await this.loader.load(names[0]!).catch((error: unknown) => {
        const reason = error instanceof EmptyInput ? error.toError() : error;
        if (!(reason instanceof CsvuError)) throw reason;
        this.setup.notes.warn(`the table is left out: ${reason.message}`, reason);
      });
    }
  }

  private async execute(statement: Statement, streams: boolean): Promise<DuckDBResult> {
    const { connection } = this;
    const first = this.usedParameters;
    try {
      return await this.attempt(statement, streams);
    } catch (error) {
      this.usedParameters = first;
      if (NO_SUCH_COLUMN.test(messageOf(error))) {
        // If either fails, the first message still names the column.
        await this.loader.declareUnused().catch(() => undefined);
        const fuller = await this.prepare(statement).catch((again: unknown) => again);
        throw NO_SUCH_COLUMN.test(messageOf(fuller)) ? fuller : error;
      }
      if (NEEDS_OTHER_TYPE.test(messageOf(error))) {
        const named = this.columnsNamed(statement.tokens.map(({ name }) => name));
        if (await this.loader.untype(named)) return this.execute(statement, streams);
        throw named.map(whyText).find(Boolean) ?? error;
      }
      const doubleSums = isSumOverflow(error) && withDoubleSums(statement, this.loader.columns);
      if (doubleSums) return this.attempt(doubleSums, streams);
      if (!isOverflow(error)) throw error;
      const allDoubles = withDoubleProducts(statement, new Set(productsOf(statement)));
      const values = this.valuesFor(await this.loading(() => this.prepare(allDoubles)));
      const stars = await longProducts(connection, withValues(statement, values));
      return this.attempt(withDoubleProducts(statement, stars), streams);
    }
  }

  private columnsNamed(names: readonly string[]): Column[] {
    const folded = new Set(names.map(foldAscii));
    return this.loader.columns.filter(({ name }) => folded.has(foldAscii(name)));
  }

  /** The next parameters, by DuckDB's names for them. */
  private valuesFor(prepared: DuckDBPreparedStatement): Map<string, Cell> {
    const values = this.setup.parameters.slice(this.usedParameters, this.usedParameters + prepared.parameterCount);
    if (values.length < prepared.parameterCount) throw this.wrongParameterCount();
    return new Map(
      values.map((value, index) => [prepared.parameterName(index + 1).toLowerCase(), parameterText(value)]),
    );
  }

  private async attempt(statement: Statement, streams: boolean): Promise<DuckDBResult> {
    const { connection } = this;
    const first = await this.loading(() => this.prepare(statement));
    await this.checkTargets(statement, first.statementType);
    const values = this.valuesFor(first);
    this.usedParameters += values.size;
    const spelled = withValues(statement, values);
    // With parameters, DuckDB may not have looked for every table yet.
    if (values.size > 0) await this.loading(() => this.prepare(spelled));
    this.ambiguousNames = await refuseDoubtfulText(connection, spelled, this.loader.columns, this.setup.notes);
    await refuseMixedTotals(connection, spelled, this.loader.mixed);
    const casts = await exactCasts(connection, spelled);

    // Numbers are checked as they were written, since a cast would hide a leading zero.
    const inUtc = rewritten(spelled, (_, at, text) =>
      casts.get(at)?.isNumber ? undefined : casts.get(at)?.apply(text),
    );
    let refusal: CsvuError | undefined;
    for (const target of targetsOf(inUtc).filter(({ verb }) => STORING.includes(verb)))
      refusal ??= await widenFor(connection, inUtc, target, this.loader.held);

    const exact = rewritten(statement, (_, at, text) => casts.get(at)?.apply(text));
    // An overflow has to show before the first row is written.
    const mayOverflow =
      (2 * this.loader.mostDecimals > SHORT_PRODUCT && productsOf(statement).length > 0) ||
      withDoubleSums(statement, this.loader.columns) !== undefined;
    // In a PIVOT, DuckDB may look for a table only now.
    const result = await this.loading(async () => {
      const prepared = await this.prepare(exact);
      prepared.bind([...values.values()]);
      return streams && !mayOverflow ? prepared.stream() : prepared.run();
    });
    if (refusal) throw refusal;
    // A result with a type that the package lacks cannot even be closed.
    writableTypes(result);
    return result;
  }

  /** A change that csvu did not foresee would be lost silently, so DuckDB's view of the statement must agree. */
  private async checkTargets(statement: Statement, type: StatementType): Promise<void> {
    const { INSERT, UPDATE, DELETE, MERGE_INTO } = loadApi().StatementType;
    if (![INSERT, UPDATE, DELETE, MERGE_INTO].includes(type)) return;
    const tables = await (await this.connection.run("SELECT table_name FROM duckdb_tables()")).getRows();
    const names = tables.map(([name]) => String(name).toLowerCase());
    if (targetsOf(statement).some(({ name }) => names.includes(name.toLowerCase()))) return;
    throw usageError(
      `cannot tell which table ${quoted(statement.text.trim())} changes`,
      "name it plainly, and give --inplace",
    );
  }

  private async prepare({ text }: Statement): Promise<DuckDBPreparedStatement> {
    const extracted = await this.connection.extractStatements(text);
    if (extracted.count === 1) return extracted.prepare(0);
    throw usageError(`cannot tell the statements apart in ${quoted(text.trim())}`, "check its quotes and brackets");
  }

  /** Loads each table that DuckDB cannot find, and tries again. */
  private async loading<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        const name = NO_SUCH_TABLE.exec(messageOf(error))?.[1];
        if (name === undefined) throw error;
        if (!(await this.loader.load(name))) throw this.setup.database.find(name) ? error : this.noSuchTable(name);
      }
    }
  }

  private noSuchTable(name: string): CsvuError {
    const known = this.setup.database.sources.flatMap(({ names }) => names);
    const listing = known.length > 0 ? `the tables are ${known.slice(0, 12).map(quoted).join(", ")}` : "name a file";
    return usageError(`no table ${quoted(name)}`, didYouMean(name, known, quoted) ?? listing);
  }

  private wrongParameterCount(): CsvuError {
    const given = counted(this.setup.parameters.length, "value");
    if (this.setup.kept)
      return usageError(`the call gives ${given}, which does not fit the query`, "give one for each ?");
    return usageError(`--param gives ${given}, which does not fit the query`, "give one --param for each ?");
  }
}

/** A query that fits in memory must run even where no folder can be made. */
function spillFolder(owner: Pick<Database, "tempFolder">): string {
  try {
    return owner.tempFolder();
  } catch (error) {
    if (error instanceof CsvuError) return "";
    throw error;
  }
}

function openConnection({ kept, database, ...setup }: SessionSetup): Promise<Connection> {
  const { workspace } = kept ?? setup;
  const spill = { folder: spillFolder(kept ?? database), memory: workspace.budget - rowBudget(workspace) };
  // On several threads, groups and ties would come in another order on each run, and sums of doubles would differ.
  return connect(workspace, { threads: 1, spill });
}

/** Gives the last statement's result. Changes are handed to the database before that. */
export async function runStatements(query: string, setup: SessionSetup): Promise<Outcome> {
  const statements = splitStatements(query).filter(({ tokens }) => !NEEDLESS.includes(tokens[0]!.word));
  const { kept } = setup;
  if (kept && statements.length === 0 && splitStatements(query).length > 0)
    throw usageError("a transaction cannot span several calls", "give its statements to one prepare, with ; between");
  if (statements.length === 0) throw usageError("the query is empty", "give a statement such as SELECT * FROM input");
  const refused = statements.map(({ tokens }) => tokens[0]!.word).find((word) => REFUSED.includes(word));
  if (refused) throw usageError(`${refused.toUpperCase()} is not available on files`, "leave the statement out");
  const connection = await (kept ? (kept.connection ??= await openConnection(setup)) : openConnection(setup));
  // A syntax error shows before anything is read.
  await connection.extractStatements(query);
  const hasTargets = statements.some((statement) => targetsOf(statement).length > 0);
  const changed = hasTargets ? changedTables(statements, setup.database, await kept?.temporaryTables()) : [];
  if (changed.length > 0 && !setup.database.isWritable)
    throw usageError(
      `the query would change the table ${quoted(changed[0]!)}`,
      kept ? "call run for that" : "allow that with --inplace, in a first step",
    );
  if (changed.length === 0 && setup.database.isWritable && !kept)
    setup.notes.note("no statement changes a table, so --inplace leaves the files as they are");
  // A table that is kept needs the columns of later statements too.
  const used = kept || statements.some(listsTables) ? undefined : await usedNames(connection, statements);
  return new Session(connection, setup, used).run(statements, changed);
}
