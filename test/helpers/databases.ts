// Real databases for a test. A server has a temporary folder of its own, and listens only on a Unix socket in it.
import { spawn, spawnSync, execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, vi } from "vitest";

const POSTGRES = "/usr/lib/postgresql";
const postgresFolders = existsSync(POSTGRES) ? readdirSync(POSTGRES).map((name) => join(POSTGRES, name, "bin")) : [];
/** The user's own settings, such as PGHOST, must not lead a client to another server. */
const env = { PATH: [...postgresFolders, process.env.PATH, "/usr/sbin"].join(":"), LC_ALL: "C" };
/** Neither server runs as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

interface Database {
  readonly programs: readonly string[];
  prepare?(folder: string): void;
  server?(folder: string): string[];
  readonly stopSignal?: NodeJS.Signals;
  /** Reads a script, stops at an error, and prints rows with tabs between their cells. */
  client(folder: string): string[];
}

const DATABASES: Record<string, Database> = {
  sqlite: {
    programs: ["sqlite3"],
    client: (folder) => ["sqlite3", "-init", "/dev/null", "-bail", "-tabs", "-nullvalue", "NULL", join(folder, "db")],
  },
  postgres: {
    programs: ["initdb", "postgres", "psql"],
    prepare(folder) {
      const args = ["-D", "data", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-sync"];
      execFileSync("initdb", args, { cwd: folder, env, ...NOBODY });
    },
    server: (folder) => ["postgres", "-D", "data", "-k", folder, "-F", "-c", "listen_addresses="],
    stopSignal: "SIGQUIT",
    client: (folder) => [
      "psql",
      "-h",
      folder,
      ..."-U test -XqAt -F \t -P null=NULL -v ON_ERROR_STOP=1 postgres".split(" "),
    ],
  },
  mysql: {
    programs: ["mariadbd", "mariadb"],
    // With no accounts to check, the server needs no system tables.
    server: (folder) => [
      ...["mariadbd", "--no-defaults", `--datadir=${folder}/data`, `--socket=${folder}/socket`, `--tmpdir=${folder}`],
      ...["--skip-networking", "--skip-grant-tables", "--innodb-log-file-size=8M", "--innodb-buffer-pool-size=32M"],
      ...["--innodb-flush-log-at-trx-commit=0", "--innodb-use-native-aio=0", "--debug-no-sync"],
    ],
    prepare(folder) {
      mkdirSync(join(folder, "data/test"), { recursive: true });
      for (const path of NOBODY ? ["data", "data/test"] : []) chownSync(join(folder, path), NOBODY.uid, NOBODY.gid);
    },
    stopSignal: "SIGKILL",
    client: (folder) => ["mariadb", "--no-defaults", "--protocol=socket", `--socket=${folder}/socket`, "-BNr", "test"],
  },
};

export const hasDatabase = (dialect: string) =>
  DATABASES[dialect].programs.every((program) => !spawnSync(program, ["--version"], { env }).error);

/** Keeps the database up for the tests of a `describe`. The result pipes a script into its client, and gives the rows. */
export function useDatabase(dialect: string) {
  const database = DATABASES[dialect];
  let folder: string;
  let stop: (() => Promise<unknown>) | undefined;
  const run = (input: string) => {
    const [program, ...args] = database.client(folder);
    const { status, stdout, stderr } = spawnSync(program, args, { input, env, encoding: "utf8", maxBuffer: Infinity });
    if (status !== 0 || stderr !== "") throw new Error(`${program}: ${stderr.slice(-1000)}`);
    return stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => line.split("\t"));
  };
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "csvu-db-"));
    if (!database.server) return;
    if (NOBODY) chownSync(folder, NOBODY.uid, NOBODY.gid);
    database.prepare?.(folder);
    const [program, ...args] = database.server(folder);
    const server = spawn(program, args, { cwd: folder, env, stdio: "ignore", ...NOBODY });
    const ended = once(server, "exit");
    stop = () => (server.kill(database.stopSignal), ended);
    await vi.waitFor(() => run("SELECT 1;"), { timeout: 40_000, interval: 100 });
  });
  afterAll(async () => {
    await stop?.();
    rmSync(folder, { recursive: true, force: true });
  });
  return run;
}
