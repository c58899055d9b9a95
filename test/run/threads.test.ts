// Real worker threads on small ranges. Whatever they do, the result must be that of one thread.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startWorker } from "../../src/cli/worker.js";
import { RangeState } from "../../src/run/threads/range-state.js";
import { BIN, csvu, inFolder } from "../helpers/csvu.js";

const ROWS = 20_000;

/** About 1 MB. Of the notes, some span lines, and some look like whole records inside their quotes. */
function orders(change = (cells, _) => cells, lineEnd = "\n") {
  const notes = ["", "plain", '"a, b"', '"say ""hi"""', '"two\nlines"', "Zoë", '"x\n1,2,3,4,5,6\ny"'];
  const rows = Array.from({ length: ROWS }, (_, n) => {
    const day = `2024-0${1 + (n % 9)}-1${n % 7}`;
    return change([n, `c${(n * 7919) % 500}`, `city ${(n * 31) % 23}`, `${(n * 37) % 1000}.25`, day, notes[n % 7]], n);
  });
  return [["id", "customer", "city", "amount", "day", "note"], ...rows].map((cells) => cells + lineEnd).join("");
}

const at = (row, field, cell) => (cells, n) => (n === row ? cells.with(field, cell) : cells);
const CUSTOMERS = `customer,name\n${Array.from({ length: 450 }, (_, n) => `c${n},name ${n}\n`).join("")}`;

/** Gives the result, after checking it against one thread, with the numbers of workers and of their ranges used. */
async function onThreads(args, content, { threads = 2, rangeSize = 6000, files = {} } = {}) {
  inFolder({ "in.csv": content, "customers.csv": CUSTOMERS, ...files });
  const states = [];
  const start = (job) => {
    const worker = startWorker(BIN, job);
    states.push(new RangeState(job.rangeState));
    // On so small a file, the main thread would be done before any worker has started.
    const claims = new Int32Array(job.rangeState).subarray(3);
    for (let waited = 0; waited < 3000 && !claims.some(Boolean); waited += 5) Atomics.wait(claims, 0, 0, 5);
    return worker;
  };
  const run = (count) =>
    csvu([args[0], "--threads", `${count}`, ...args.slice(1)], "", { threads: { rangeSize, startWorker: start } });
  const alone = await run(1);
  expect(states).toEqual([]);
  const shared = await run(threads);
  expect(shared.stderr).toBe(alone.stderr);
  expect(shared.exit).toBe(alone.exit);
  expect(shared.stdout === alone.stdout, "the same output").toBe(true);
  return { ...shared, workers: states.length, used: states[0]?.used ?? 0 };
}

test("a worker leaves a Parquet input, which needs DuckDB, to the main thread", async () => {
  inFolder({ "customers.csv": CUSTOMERS });
  await csvu(["convert", "customers.csv", "-o", "c.parquet"]);
  const files = { "c.parquet": readFileSync("c.parquet") };
  const args = ["lookup-fields", "in.csv", "c.parquet", "--lookup-fields", "customer", "--fill-fields", "name"];
  expect(await onThreads(args, orders(), { files })).toMatchObject({ exit: 0, workers: 1, used: 0 });
});

test("totals, a footer and the header again are left out as on one thread", async () => {
  const names = "id,customer,city,amount,day,note";
  const content = `${orders((cells, n) => (n === 9000 ? [names] : cells))}Total,,,5,,\nPage 1 of 1\n`;
  const { stdout, used } = await onThreads(["count", "in.csv"], content);
  expect(stdout).toBe(`${ROWS - 1}\n`);
  expect(used).toBeGreaterThan(0);
});

test("many groups are read several ranges at a time, and such a run may be refused", async () => {
  const odd = { 90_000: "e\u0301,1", 90_001: "é,1", 150_000: "5,1,extra" };
  const rows = Array.from({ length: 200_000 }, (_, n) => odd[n] ?? `${(n * 7919) % (5000 + (n >> 4))},${n % 7}`);
  const args = ["groupby", "-g", "k", "-a", "sum:n", "in.csv"];
  const settings = { rangeSize: 40_000 };
  expect(await onThreads(args, `k,n\n${rows.join("\n")}\n`, settings)).toMatchObject({ exit: 2, workers: 1 });
  const { exit, used } = await onThreads(args, `k,n\n${rows.with(150_000, "k,n").join("\n")}\n`, settings);
  expect(exit).toBe(0);
  expect(used).toBeGreaterThan(0);
});

test("a worker's groups join those that have spilled", async () => {
  const rows = Array.from({ length: 120_000 }, (_, n) => `${(n * 7919) % 100_003},${n % 7}.5`);
  const args = ["groupby", "--memory", "2M", "-g", "k", "-a", "sum,sd:n", "in.csv"];
  const { exit, used } = await onThreads(args, `k,n\n${rows.join("\n")}\n`, { rangeSize: 40_000 });
  expect(exit).toBe(0);
  expect(used).toBeGreaterThan(0);
});

test("whole pages of a worker's numbers keep their groups", async () => {
  // One group alone fills the first pages of some ranges, and it is not the file's first.
  const rows = Array.from({ length: 200_000 }, (_, n) => `${n % 50_000 > 5000 ? "k" : n % 5},${(n * 7919) % 99_991}`);
  const args = ["groupby", "-g", "k", "-a", "median,p10,sd:n", "in.csv"];
  const { used } = await onThreads(args, `k,n\n${rows.join("\n")}\n`, { rangeSize: 80_000 });
  expect(used).toBeGreaterThan(0);
});

describe("workers read ranges for", () => {
  test.for([
    "count in.csv",
    "csv in.csv --output-excel",
    "select-fields -f note -f id in.csv --output-sep-char ::",
    "add-fields -f twice -e $amount*2 in.csv",
    "search Zoe in.csv",
    "convert --to json in.csv",
    "convert --to jsonl in.csv",
    "sum -f amount -f id in.csv",
    "groupby -g city -a count -a sum:amount -a sd:amount -a min:amount -a max:day -a missing:note in.csv",
    "groupby -a mean:amount in.csv",
    "groupby -g city -a median,p90:amount -a distinct:customer,id,note in.csv",
    "stats in.csv",
    "top -f amount -n 30 in.csv",
    "top -f day -g customer -n 2 --smallest in.csv then select-fields -f id",
    "top -f amount -g city -n 300 --memory 100K in.csv",
    "freqtable -f customer in.csv",
    "freqtable -k $amount%7 in.csv",
    "freqtable -i in.csv",
    "groupby -g note -g id -a sum:amount in.csv",
    "pivot -g customer --column note -a sum:amount -a count --sort-columns in.csv",
    "sort-rows --by-field city --by-field -amount in.csv",
    "sort-rows --by-field note --memory 300K in.csv",
    "lookup-fields in.csv customers.csv --lookup-fields customer --fill-fields name",
    "join in.csv customers.csv --on customer --how left",
    "grep -e $amount>300 in.csv then select-fields -f city -f note then trim",
    "grep -e $amount>300 in.csv then groupby -g city -a sum:amount then sort-rows --by-field city then head",
  ])("%s", async (line) => {
    const { exit, used } = await onThreads(line.split(" "), orders());
    expect(exit).toBe(0);
    expect(used).toBeGreaterThan(0);
  });

  test("a file with a BOM, a title and CRLF, on three threads", async () => {
    const { used, workers } = await onThreads(["csv", "in.csv"], `\ufeffOrders\r\n\r\n${orders(undefined, "\r\n")}`, {
      threads: 3,
    });
    expect(workers).toBe(2);
    expect(used).toBeGreaterThan(0);
  });
});

test("a range that starts inside a quoted cell is read again", async () => {
  const disguised = `"${"1,2,3,4,5,6\n".repeat(9000)}"`;
  const { stdout, workers } = await onThreads(["count", "in.csv"], orders(at(6000, 5, disguised)));
  expect(workers).toBe(1);
  expect(stdout).toBe(`${ROWS}\n`);
});

describe("messages keep their lines and counts", () => {
  const late = ROWS - 3000;
  test.for([
    ["a broken quote", "csv in.csv", at(late, 5, '"x"y'), /:\d{5}: text follows a closing quote/],
    ["text in a sum", "sum -f amount in.csv", at(late, 3, "12kg"), /:\d{5}: "12kg"/],
    ["short rows", "csv in.csv", (cells, n) => (n % 1500 === 999 ? cells.slice(0, 5) : cells), /\(13 times\)/],
    ["a near miss in groups", "groupby -g city in.csv", at(late, 2, "CITY 1"), /--ignore-case/],
    ["a near miss in counts", "freqtable -f city -f day in.csv", at(late, 2, "CITY 1"), /--ignore-case/],
    ["an error after counts", "freqtable -f amount in.csv then sum -f value", at(late, 3, "x"), /:\d{5}: "x"/],
    ["an error after top", "top -f amount in.csv then sum -f city", at(late, 3, "9999"), /:\d{5}: "city/],
    ["a near miss in a join", "join in.csv customers.csv --on customer", at(late, 1, "C7"), /:\d{5}: .*--ignore-case/],
    ["an error after a sort", "sort-rows --by-field city in.csv then sum -f amount", at(late, 3, "x"), /:\d{5}: "x"/],
  ])("%s", async ([, line, change, message]) => {
    const { stderr, used } = await onThreads(line.split(" "), orders(change));
    expect(stderr).toMatch(message);
    expect(used).toBeGreaterThan(0);
  });

  test("keys that both sides of a join repeat", async () => {
    const files = { "twice.csv": "id,x\n9000,a\n9000,b\n" };
    const content = orders(at(15_000, 0, "9000"));
    const { stderr } = await onThreads(["join", "in.csv", "twice.csv", "--on", "id", "--how", "left"], content, {
      files,
    });
    expect(stderr).toMatch(/repeated on both sides/);
  });
});

describe("what is detected in an early range applies to later ones", () => {
  test.for([8000, 8400, 8800])("a decimal comma first seen in row %i", async (row) => {
    const cells = { [row]: '"2,5"', 15_000: "1.500", 15_400: "1.500" };
    const content = orders((given, n) => given.with(3, cells[n] ?? "0"));
    expect((await onThreads(["sum", "-f", "amount", "in.csv"], content)).stdout).toBe("amount\n3002.5\n");
  });

  test.for([8000, 8400, 8800])("UTF-8 in row %i makes a later bad byte an error", async (row) => {
    const notes = { [row]: "\xc3\xa9", 15_000: "\xe9" };
    const content = Buffer.from(
      orders((cells, n) => cells.with(5, notes[n] ?? "")),
      "latin1",
    );
    expect((await onThreads(["count", "in.csv"], content)).stderr).toMatch(/in.csv:15002: bytes that are not UTF-8/);
  });

  test("an encoding other than UTF-8 after ASCII", async () => {
    const notes = { 8000: "\xe9", 15_000: "\xc3\xa9", 15_400: "\xc3\xa9" };
    const content = Buffer.from(
      orders((cells, n) => cells.with(5, notes[n] ?? "")),
      "latin1",
    );
    expect((await onThreads(["csv", "in.csv"], content)).stdout.match(/,\P{ASCII}{2}$/gmu)).toHaveLength(2);
  });
});

describe("no worker starts for", () => {
  test.for([
    ["code that keeps state", ["add-fields", "-f", "n", "-e", "globalThis.seen = data_rownum", "in.csv"]],
    ["a mode", ["groupby", "-a", "mode:amount", "in.csv"]],
    ["a later step that needs the order", ["trim", "in.csv", "then", "fill-down"]],
  ])("%s", async ([, args]) => {
    expect(await onThreads(args, orders())).toMatchObject({ exit: 0, workers: 0 });
  });

  test("a small file", async () => {
    expect((await onThreads(["count", "in.csv"], orders(), { rangeSize: 2 ** 18 })).workers).toBe(0);
  });
});

test("a file gets the workers' rows in order", async () => {
  const { used } = await onThreads(["csv", "in.csv", "-O", "-o", "out.csv"], orders());
  expect(used).toBeGreaterThan(0);
  expect(readFileSync("out.csv", "utf8") === orders()).toBe(true);
});

test("a sort by value stays on threads, and a late text turns it into one by text", async () => {
  const args = ["sort-rows", "--by-field", "amount", "in.csv"];
  expect((await onThreads(args, orders())).used).toBeGreaterThan(0);
  expect((await onThreads(args, orders(at(15_000, 3, "none")))).stderr).toContain("ordered as text");
});

test("a second currency is an error even if a worker read the group's first", async () => {
  const paid = (cells, n) => (n === 10 ? cells.with(3, "$1") : n === 9000 ? cells.with(2, "Oz").with(3, "$1") : cells);
  const content = orders((cells, n) => (n === 15_000 ? cells.with(2, "Oz").with(3, "€1") : paid(cells, n)));
  const { stderr } = await onThreads(["groupby", "-g", "city", "-a", "sum:amount", "in.csv"], content);
  expect(stderr).toContain("two currencies");
});

describe("several inputs", () => {
  const commas = orders((cells, n) => (n === 17_000 ? cells.with(2, "CITY 1") : cells).with(3, `"${n % 900},5"`));
  const swapped = orders((cells) => cells.with(0, cells[1]).with(1, cells[0])).replace("id,customer", "customer,id");
  const files = { "commas.csv": commas, "swapped.csv": swapped, "few.csv": "id,amount\n1,2\n", "empty.csv": "" };

  test.for([
    "sum -f amount few.csv in.csv empty.csv commas.csv",
    "groupby -g city -a sum:amount in.csv commas.csv",
    "top -f amount -n 500 in.csv commas.csv then sum -f amount",
    "sort-rows --by-field city commas.csv swapped.csv then sum -f amount",
    `concat ${"few.csv ".repeat(8)}in.csv swapped.csv`,
  ])("share their ranges in %s", async (line) => {
    const { exit, used } = await onThreads(line.split(" "), orders(), { files, rangeSize: 30_000 });
    expect(exit).toBe(0);
    expect(used).toBeGreaterThan(0);
  });

  test("warn of a total at the end of the first", async () => {
    const content = `amount,n\n${"1.25,7\n".repeat(200_000)}250000,8\n`;
    const args = ["sum", "-f", "amount", "in.csv", "few.csv"];
    const { stderr, used } = await onThreads(args, content, { files, rangeSize: 30_000 });
    expect(stderr).toContain("in.csv:200002: warning: the last row looks like a total");
    expect(used).toBeGreaterThan(0);
  });
});

test.for([
  "reformat -f day --date %d.%m.%Y in.csv",
  "reformat -f day --date %Y-%m in.csv then groupby -g day -a sum:amount",
  "put $m=startOf($day,'month') in.csv then groupby -g m -a sum:amount",
])("workers rewrite dates for %s", async (line) => {
  const { exit, used } = await onThreads(line.split(" "), orders());
  expect(exit).toBe(0);
  expect(used).toBeGreaterThan(0);
});

test("dates that wait for their order come out as on one thread", async () => {
  const content = orders((cells, n) => cells.with(4, n === 6000 ? "01/13/2024" : `0${1 + (n % 9)}/10/2024`));
  const { stdout } = await onThreads(["reformat", "-f", "day", "--date", "iso", "in.csv"], content);
  expect(stdout.split("\n")[1]).toContain("2024-01-10");
});
