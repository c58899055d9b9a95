// Smoke tests of an installed csvu: the commands and the library.
import assert from "node:assert/strict";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { attempt, run } from "./run.js";

const ORDERS = "name,qty\nAda,2\nBo,7\nCy,5\n";

const PROGRAM = `
import { transform } from "csvu";
import { createReadStream } from "node:fs";
import { text } from "node:stream/consumers";

const sorted = transform([["sort-rows", { byField: ["-qty"] }]]);
createReadStream("orders.csv").pipe(sorted);
process.stdout.write(await text(sorted));

export function misuse(): void {
  // @ts-expect-error The steps are typed by their commands.
  transform([["sort-rows", { noSuchOption: true }]]);
}
`;

export function checkCommands(program, cwd, { hasDuckdb }) {
  const csvu = (...words) => run(program, words, { cwd });
  const line = (text) => csvu(...text.split(" "));
  const startOf = (file) => readFileSync(join(cwd, file), "latin1").slice(0, 4);
  writeFileSync(join(cwd, "orders.csv"), ORDERS);
  writeFileSync(join(cwd, "letter.txt"), "Dear {{ name }}, {{ qty }} are on their way.\n");

  assert.equal(line("grep -e $qty>4 orders.csv then sort-rows --by-field +qty"), "name,qty\nCy,5\nBo,7\n");
  // A bank's export: title lines, semicolons, decimal commas and Windows-1252.
  copyFileSync("fixtures/bank.csv", join(cwd, "bank.csv"));
  assert.equal(line("grep -e $Betrag<0 bank.csv then sum -f Betrag"), "Betrag\n-1324.95\n");
  assert.match(line("merge letter.txt orders.csv"), /Dear Ada, 2 are.*Dear Bo, 7 are.*Dear Cy, 5 are/s);
  assert.match(line("--help"), /sort-rows/);
  line("head orders.csv -o orders.xlsx");
  assert.equal(line("head orders.xlsx"), ORDERS);
  // This one finds a font and a WebAssembly file in other packages.
  line("plot bar orders.csv -x name -y qty -o chart.png");
  assert.equal(startOf("chart.png"), "\x89PNG");

  // Ending a busy loop relies on a part of Node that is not public, so it is checked on each release.
  const loop = 'process.kill(process.pid, "SIGINT"); for (;;); return true';
  const limit = { cwd, timeout: 20_000, killSignal: "SIGKILL" };
  assert.equal(attempt(program, ["grep", "-e", loop, "--inplace", "orders.csv"], limit).signal, "SIGINT");
  assert.deepEqual(
    readdirSync(cwd).filter((name) => name.startsWith(".orders")),
    [],
  );

  const query = ["sql", "select sum(qty) as total from orders", "orders.csv"];
  const toParquet = ["head", "orders.csv", "-o", "orders.parquet"];
  if (hasDuckdb) {
    assert.equal(csvu(...query), "total\n14\n");
    csvu(...toParquet);
    assert.equal(line("head orders.parquet"), ORDERS);
    return;
  }
  for (const words of [query, toParquet]) {
    const { status, stderr } = attempt(program, words, { cwd });
    assert.notEqual(status, 0);
    assert.match(stderr, /npm install @duckdb\/node-api/);
  }
}

/** Compiles a program against the installed types, which are checked too, and runs it. */
export function checkLibrary(cwd) {
  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  const settings = "--strict --module nodenext --target es2022 --lib es2022 --types node".split(" ");
  const compiler = resolve("node_modules/typescript/bin/tsc");
  run(process.execPath, [compiler, ...settings, "--typeRoots", resolve("node_modules/@types"), "program.ts"], { cwd });
  assert.equal(run(process.execPath, ["program.js"], { cwd }), "name,qty\nBo,7\nCy,5\nAda,2\n");
}
