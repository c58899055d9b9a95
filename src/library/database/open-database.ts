// What `connect` returns. Its statements take turns, in the order of their calls.
import { isDate } from "node:util/types";
import { usageError } from "../../core/diagnostics/index.js";
import { uniqueNames, type Cell, type Command } from "../../core/table/index.js";
import { readOptions, writeOptions } from "../../io/options.js";
import { planRun } from "../../run/plan.js";
import { builtInCommand } from "../built-in.js";
import { isText } from "../option-checks.js";
import { LIBRARY_RUN_OPTIONS, givenOptions } from "../options.js";
import { openDatabaseClient, type DatabaseClient } from "../worker/database-client.js";
import { plainFormats } from "../worker/format-client.js";
import type { Answer, Query } from "../worker/protocol.js";
import { inputsOf } from "./inputs.js";
import type { ConnectOptions, Database, Statement, Tables } from "./types.js";

interface Setup {
  readonly command: Command;
  readonly inputs: readonly string[];
  readonly given: Readonly<Record<string, unknown>>;
  readonly onNote: ConnectOptions["onNote"];
}

/** All but a number is text, which takes its type from where it stands, as with `--param`. */
function parameterOf(value: unknown, index: number): Query["parameters"][number] {
  if (value === null || isText(value) || typeof value === "bigint") return value;
  if (Number.isFinite(value)) return value as number;
  if (isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString();
  if (typeof value === "boolean") return String(value);
  throw usageError(
    `parameter ${index + 1} is ${typeof value === "object" ? "an object" : String(value as string)}`,
    "give text, a finite number, a boolean, a valid Date or null, each as an argument of its own",
  );
}

export class OpenDatabase implements Database {
  readonly #setup: Setup;
  readonly #client: DatabaseClient;
  #queries = 0;
  #last: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  private constructor(setup: Setup, client: DatabaseClient) {
    this.#setup = setup;
    this.#client = client;
  }

  static async open(tables: Tables, options: ConnectOptions): Promise<Database> {
    const command = (await builtInCommand("sql"))!;
    const own = { text: command.options!.text!, inplaceBackupExt: writeOptions.inplaceBackupExt };
    const given = givenOptions({ ...readOptions, ...LIBRARY_RUN_OPTIONS, ...own }, options);
    const setup = { command, inputs: await inputsOf(tables), given, onNote: options.onNote };
    const database = new OpenDatabase(setup, await openDatabaseClient());
    try {
      // A wrong option, or a missing DuckDB, shows now.
      await database.prepare("SELECT 1").all();
    } catch (error) {
      await database.close();
      throw error;
    }
    return database;
  }

  prepare<Item>(sql: string): Statement<Item> {
    this.#checkOpen();
    if (!isText(sql)) throw usageError("prepare has no statement", "give its SQL as a string");
    return {
      all: (...parameters) => this.#inTurn(sql, parameters, false, (query) => this.#all<Item>(query)),
      iterate: (...parameters) => {
        const rows = this.#inTurn(sql, parameters, false, async (query) =>
          this.#rows<Item>(query.id, await this.#ask(query)),
        );
        return Object.assign(rows, {
          async *[Symbol.asyncIterator]() {
            yield* await rows;
          },
        });
      },
      run: (...parameters) =>
        this.#inTurn(sql, parameters, true, async (query) => {
          const { changes, page } = await this.#ask(query);
          if (!page.isLast) this.#client.release(query.id);
          return { changes };
        }),
    };
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#last.then(() => this.#client.close()));
  }

  #checkOpen(): void {
    if (this.#closing) throw usageError("the database is closed", "call connect again");
  }

  async #inTurn<Result>(
    sql: string,
    values: readonly unknown[],
    inplace: boolean,
    work: (query: Query) => Promise<Result>,
  ): Promise<Result> {
    this.#checkOpen();
    const { command, inputs, given } = this.#setup;
    const parameters = values.map(parameterOf);
    const inplaceBackupExt = inplace ? given.inplaceBackupExt : undefined;
    const plan = planRun([{ command, given: { ...given, inplace, inplaceBackupExt }, positionals: [sql, ...inputs] }]);
    const steps = plan.steps.map((step) => ({ ...step, command: command.name }));
    const query = { id: this.#queries++, plan: { ...plan, steps }, parameters, formats: plainFormats() };
    const result = this.#last.then(() => work(query));
    this.#last = result.catch(() => undefined);
    return result;
  }

  async #ask(query: Query): Promise<Answer> {
    const answer = await this.#client.query(query);
    for (const line of answer.notes) this.#setup.onNote?.(line);
    return answer;
  }

  #recordMaker<Item>({ names }: Answer): (cells: readonly Cell[]) => Item {
    const keys = uniqueNames(names);
    const missing = this.#setup.given.null === undefined ? "" : null;
    return (cells) => Object.fromEntries(keys.map((key, index) => [key, cells[index] ?? missing])) as Item;
  }

  async #all<Item>(query: Query): Promise<Item[]> {
    const answer = await this.#ask(query);
    const make = this.#recordMaker<Item>(answer);
    const records: Item[] = [];
    for (let { page } = answer; ; page = await this.#client.nextPage(query.id)) {
      for (const cells of page.rows) records.push(make(cells));
      if (page.isLast) return records;
    }
  }

  async *#rows<Item>(id: number, answer: Answer): AsyncGenerator<Item> {
    const make = this.#recordMaker<Item>(answer);
    let { page } = answer;
    try {
      for (; ; page = await this.#client.nextPage(id)) {
        for (const cells of page.rows) yield make(cells);
        if (page.isLast) return;
        this.#checkOpen();
      }
    } finally {
      if (!page.isLast && !this.#closing) this.#client.release(id);
    }
  }
}
