// Opens an in-memory DuckDB that has no access to other files or to the network.
import { availableParallelism } from "node:os";
import type { DuckDBConnection } from "@duckdb/node-api";
import { CsvuError, messageOf, systemCode, type ErrorDetails } from "../../core/diagnostics/index.js";
import type { Workspace } from "../../core/table/index.js";
import { importApi, loadBindings, type Bindings } from "./bindings.js";

export type Connection = DuckDBConnection;

interface ConnectionOptions {
  /** The one file that DuckDB may read or write. */
  readonly file?: string;
  readonly threads?: number | undefined;
  /** How many bytes of a streamed result DuckDB makes ahead. */
  readonly readAhead?: number;
  /** DuckDB keeps to so many bytes, and moves the rest to this private folder, unless that is "". */
  readonly spill?: { readonly folder: string; readonly memory: number };
}

/** With less, DuckDB cannot work on even a small table. */
const LEAST_MEMORY = 96 * 2 ** 20;
/** Each thread keeps buffers of its own. With less for each, they push each other's to disk, or the query fails. */
const THREAD_MEMORY = 48 * 2 ** 20;

const SETTINGS = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  allow_community_extensions: "false",
  allow_persistent_secrets: "false",
  temp_directory: "",
  // Files are read from start to end, so a cache of them would only take memory.
  enable_external_file_cache: "false",
  // A checkpoint would renumber the rows, and an in-place edit identifies them by number.
  checkpoint_threshold: "1000TB",
};

function installedBindings(): Bindings {
  try {
    return loadBindings();
  } catch (error) {
    const state = /MODULE_NOT_FOUND/.test(systemCode(error) ?? "")
      ? "is not installed"
      : `does not load (${messageOf(error).split("\n")[0]})`;
    throw new CsvuError(`SQL and Parquet need the package @duckdb/node-api, which ${state}`, {
      code: "usage",
      hint: "run npm install @duckdb/node-api, with -g if csvu was installed that way",
      cause: error,
    });
  }
}

/** The connection closes with the workspace. */
export async function connect(
  workspace: Workspace,
  { file, threads, readAhead, spill }: ConnectionOptions = {},
): Promise<Connection> {
  const duckdb = installedBindings();
  const config = duckdb.create_config();
  const memory = Math.ceil(Math.max(LEAST_MEMORY, spill?.memory ?? Infinity));
  const settings = {
    ...SETTINGS,
    threads: `${Math.min(threads ?? availableParallelism(), Math.ceil(memory / THREAD_MEMORY))}`,
    ...(spill && { temp_directory: spill.folder, memory_limit: `${memory}B` }),
  };
  for (const [name, value] of Object.entries(settings)) duckdb.set_config(config, name, value);
  // Even without external access, DuckDB lets itself use a few paths named after an unnamed database. Only a cache
  // opens a named one in memory, and a new cache shares it with nobody.
  const cache = duckdb.create_instance_cache();
  const opening = duckdb.get_or_create_from_cache(cache, ":memory:csvu", config);
  // DuckDB starts on another thread while the rest of the package loads.
  const { DuckDBInstance } = await importApi();
  const instance = new DuckDBInstance(await opening);
  const connection = await instance.connect();
  workspace.own({
    dispose() {
      connection.closeSync();
      instance.closeSync();
    },
  });
  await connection.run("SET TimeZone = 'UTC'; SET Calendar = 'gregorian'");
  if (readAhead) await connection.run(`SET streaming_buffer_size = '${readAhead}B'`);
  if (file !== undefined) await connection.run(`SET allowed_paths = [${sqlText(file)}]`);
  await connection.run("SET enable_external_access = false");
  await connection.run("SET lock_configuration = true");
  return connection;
}

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** For the few places where DuckDB takes no parameter. */
export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** DuckDB's message on one line, without its copy of the statement. */
function duckdbMessage(error: unknown): string {
  return messageOf(error)
    .replace(/^Failed to [a-z ]+: /, "")
    .replace(/\s*(?:\nLINE \d+:|\n\s*Candidate functions:).*/s, "")
    .replace(/\s*\n\s*/g, " ")
    .trim()
    .replace(/(?<=[a-z])\.$/, "");
}

/** Runs `work`, and turns an error from DuckDB into a `CsvuError`. */
export async function translateErrors<Result>(
  work: () => Promise<Result>,
  explain: (message: string) => ErrorDetails & { readonly message?: string },
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    // DuckDB throws plain errors with no code.
    if (!(error instanceof Error) || error.constructor !== Error || systemCode(error) !== undefined) throw error;
    const message = duckdbMessage(error);
    const details = explain(message);
    throw new CsvuError(details.message ?? message, { ...details, cause: error });
  }
}
