// What the worker behind the library must not change, seen from programs of their own.
import { cpSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT, inFolder, start } from "../../helpers/csvu.js";

function run(program, library = join(ROOT, "dist/index.js")) {
  const names = "defineCommand, download, edit, read, stringify, transform, write";
  const source = `import { ${names} } from "${pathToFileURL(library)}";\n${program}`;
  return start(process.execPath, ["--input-type=module", "-e", source], { timeout: 50_000 }).done;
}

const WATCH = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  const blocking = new Set();
  for (const [name, real] of Object.entries(fs).filter(([name]) => name.endsWith("Sync")))
    fs[name] = (...args) => {
      if (new Error().stack.split("\\n")[2].includes("/dist/")) blocking.add(name);
      return real(...args);
    };
  syncBuiltinESMExports();`;

const EVERY_USE = `
  import { pipeline } from "node:stream/promises";
  const small = { memory: "16K" };
  const rows = Array.from({ length: 9000 }, (_, n) => ({ n, text: "x".repeat(n % 99) }));
  const counts = [];
  for (const name of ["a.csv", "a.csv.gz", "a.json", "a.xlsx"]) {
    await write(name, rows, small);
    counts.push((await read(name, small).toArray()).length);
  }
  counts.push((await stringify(rows, { to: "fixed", ...small })).split("\\n").length - 2);
  await download(rows, { filename: "b.xlsx", ...small }).arrayBuffer();
  await pipeline(fs.createReadStream("a.csv"), transform([["sort-rows", { byField: ["-n"] }]], small), fs.createWriteStream("b.csv"));
  await edit("b.csv", [["set", { where: "n=8999", field: ["text=last"], journal: "b.log" }]], { inplaceBackupExt: ".bak" });
  await edit("b.csv", (records) => records.splice(1));
  console.log(JSON.stringify([counts, await read("b.csv").toArray(), [...blocking]]));`;

const RESULTS = [Array(5).fill(9000), [{ n: "8999", text: "last" }]];

test("no use of the library waits for the disk on the program's thread", async () => {
  inFolder();
  const { stdout, stderr } = await run(WATCH + EVERY_USE);
  expect([stderr, JSON.parse(stdout)]).toEqual(["", [...RESULTS, []]]);
});

test("without its worker's file, the library does the same on the program's thread", async () => {
  const folder = inFolder({ "copy/package.json": readFileSync(join(ROOT, "package.json")) });
  cpSync(join(ROOT, "dist"), "copy/dist", { recursive: true, filter: (path) => !path.endsWith("dist/worker.js") });
  // As pnpm links them. They must load although stdout is no file.
  symlinkSync(join(ROOT, "node_modules"), "copy/node_modules");
  const { stdout, stderr } = await run(WATCH + EVERY_USE, join(folder, "copy/dist/index.js"));
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual([...RESULTS, expect.arrayContaining(["renameSync", "writeSync"])]);
});

test("work that was left unfinished does not keep the process alive, or leave a file", async () => {
  inFolder({ "a.json": '[{"a":1}]', "t.csv": "a\n1\n" });
  const result = await run(`
    transform([["convert"]], { outputFilename: "never.csv" }).write("a\\n1\\n");
    await read("a.json")[Symbol.asyncIterator]().next();
    await new Promise((resolve) => void edit("t.csv", () => new Promise(() => resolve())));`);
  expect(result).toMatchObject({ exit: 0, stderr: "" });
  expect(readdirSync(".")).toEqual(["a.json", "t.csv"]);
});

test("the process stays alive while the worker is busy, though it also waits for input", async () => {
  const { stdout } = await run(`
    import { gzipSync } from "node:zlib";
    const stream = transform([["head", { numRows: 1 }]]).on("data", (data) => console.log(String(data).trim()));
    stream.write(gzipSync("a\\n" + "1\\n".repeat(900_000)));`);
  expect(stdout).toBe("a\n1\n");
});

test("process.exit in the middle of an edit leaves the table, and no lock", async () => {
  inFolder({ "t.csv": "a\n1\n" });
  expect(await run('await edit("t.csv", () => process.exit(7));')).toMatchObject({ exit: 7 });
  expect([readdirSync("."), readFileSync("t.csv", "utf8")]).toEqual([["t.csv"], "a\n1\n"]);
});

test("a step whose code ends the worker fails, and the next call works", async () => {
  inFolder({ "t.csv": "a\n1\n" });
  const { stdout } = await run(`
    const change = (code) => edit("t.csv", [["munge-field", { field: "a", eval: code }]]);
    console.log(await change("process.exit()").catch(({ name }) => name), await change("'2'"));`);
  expect([stdout, readFileSync("t.csv", "utf8")]).toEqual(["CsvuError true\n", "a\n2\n"]);
});

test("callbacks see the AsyncLocalStorage of their own call", async () => {
  inFolder();
  const { stdout } = await run(`
    import { AsyncLocalStorage } from "node:async_hooks";
    const storage = new AsyncLocalStorage();
    function* rows() { yield [storage.getStore()]; }
    const serve = async (user) => {
      await write(user, rows(), { headers: ["user"] });
      await edit(user, (records) => records.push({ user: storage.getStore() }));
      return (await read(user, { arrays: true }).toArray()).join();
    };
    console.log(...(await Promise.all(["ann", "bob"].map((user) => storage.run(user, serve, user)))));`);
  expect(stdout).toBe("ann,ann bob,bob\n");
});

test("a preloaded module that keeps the worker awake holds up neither a call nor the end", async () => {
  const folder = inFolder({ "pre.cjs": 'if (!require("worker_threads").isMainThread) setInterval(() => {}, 1000);' });
  vi.stubEnv("NODE_OPTIONS", `-r ${join(folder, "pre.cjs")}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await run('await write("a.csv", [[1]]); console.log("done");')).toMatchObject({ exit: 0, stdout: "done\n" });
});

test("a step's code follows the time zone", async () => {
  inFolder({ "t.csv": "a\n1\n" });
  const { stdout } = await run(`
    for (const zone of ["UTC", "Asia/Tokyo"]) {
      process.env.TZ = zone;
      await edit("t.csv", [["munge-field", { field: "a", eval: "new Date(0).getHours()" }]]);
      console.log((await read("t.csv").toArray())[0].a);
    }`);
  expect(stdout).toBe("0\n9\n");
});

/** Code that keeps its worker busy until a file appears. */
const BLOCKS = `
  import fs from "node:fs";
  import { setTimeout as sleep } from "node:timers/promises";
  async function blocked(name) {
    fs.writeFileSync(name, "a\\n1\\n");
    const code = \`const fs = process.getBuiltinModule("fs");
      fs.writeFileSync("\${name}.started", "");
      while (!fs.existsSync("short.csv")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      return "2"\`;
    const done = edit(name, [["munge-field", { field: "a", eval: code }]]);
    while (!fs.existsSync(name + ".started")) await sleep(10);
    return { done };
  }`;

test("a short call does not wait for the code of others, even when they fill the usual workers", async () => {
  inFolder();
  const result = await run(`${BLOCKS}
    const long = await Promise.all(["a", "b", "c", "d"].map(blocked));
    await write("short.csv", [{ a: 1 }]);
    console.log(...(await Promise.all(long.map(({ done }) => done))));`);
  expect(result).toMatchObject({ exit: 0, stdout: "true true true true\n" });
});

test("an idle worker ends, and the next call starts another", async () => {
  inFolder();
  const { stdout } = await run(`
    import { mock } from "node:test";
    const ended = new Promise((resolve) => process.once("worker", (worker) => worker.once("exit", resolve)));
    mock.timers.enable({ apis: ["setTimeout"] });
    await write("a.csv", [{ a: 1 }]);
    mock.timers.runAll();
    // An ending worker does not keep the process alive.
    const alive = setInterval(() => {}, 1000);
    await ended;
    clearInterval(alive);
    await write("b.csv", [{ a: 2 }]);
    console.log(await read("b.csv").toArray());`);
  expect(stdout).toBe("[ { a: '2' } ]\n");
});
