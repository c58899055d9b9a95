import type { ConnectOptions, Database, Tables } from "./types.js";

/** Opens files as the tables of a database. A table loads when a statement needs it, and again if its file changed. */
export async function connect(tables: Tables, options: ConnectOptions = {}): Promise<Database> {
  return (await import("./open-database.js")).OpenDatabase.open(tables, options);
}
