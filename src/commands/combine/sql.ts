import { defineCommand, option } from "../../core/table/index.js";
import { runQuery } from "../../engines/sql/index.js";

export default defineCommand({
  name: "sql",
  summary: "Query or change files with SQL",
  description:
    "Runs DuckDB's SQL and writes the last statement's result. A file is a table with its base name, or NAME=PATH. " +
    "A folder gives a table for each file, read only if used. Stdin, or a sole file, is also called input.\n\n" +
    "csvu reads the cells and finds each column's type, so 1.234,50 and 31.01.2024 work and 007 stays text. " +
    "DuckDB itself reaches no file, network or extension.\n\n" +
    "INSERT, UPDATE, DELETE, ALTER, CREATE TABLE and DROP TABLE need --inplace. " +
    "All statements run before any file is written, and unchanged cells keep their text.\n\n" +
    "Needs the optional package @duckdb/node-api.",
  args: [{ name: "QUERY" }],
  inputs: ["INPUT..."],
  reads: { asDatabase: true },
  options: {
    param: option.texts({ placeholder: "VALUE", help: "Fills the next ? of the query, as text" }),
    text: option.flag({ help: "Make every column VARCHAR, so that no cell is respelled" }),
  },
  examples: [
    {
      title: "Add up amounts that have a decimal comma",
      args: ["SELECT shop, sum(amount) AS total FROM input GROUP BY shop ORDER BY shop"],
      input: ["shop;amount", "004;1.100,25", "017;8,5", "004;3,75"],
      output: ["shop,total", "004,1104.00", "017,8.50"],
    },
    {
      title: "Join two files, with a value that never becomes SQL",
      args: [
        "SELECT title FROM books JOIN a USING (author) WHERE name = ?",
        "--param",
        "O'Dell",
        "books.csv",
        "a=authors.csv",
      ],
      files: {
        "books.csv": ["title,author", "Tides,1", "Maps,2"],
        "authors.csv": ["author,name", "1,O'Dell", "2,Brandt"],
      },
      output: ["title", "Tides"],
    },
  ],
  async start({ args, options, database, out, notes, workspace, stop, touched }) {
    const setup = {
      database: database!,
      workspace,
      notes,
      touched,
      parameters: options.param,
      asText: options.text,
    };
    if (!(await runQuery(args[0]!, setup, out))) stop();
    return {};
  },
});
