import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { connect, defineFormat } from "../../src/index.js";
import { inFolder } from "../helpers/csvu.js";

const STOCK = 'sku;qty\n"007";3\n"010";5\n';

async function opened(files, tables = ".") {
  inFolder(files);
  const db = await connect(tables);
  onTestFinished(() => db.close());
  return db;
}

test("run writes through, counts its rows and keeps parameters as values", async () => {
  const db = await opened({ "stock.csv": STOCK });
  const find = db.prepare("SELECT qty, NULL AS qty FROM stock WHERE sku = ?");
  expect([await find.all("010"), await find.all("' OR ''='")]).toEqual([[{ qty: "5", qty_2: "" }], []]);
  const add = db.prepare("UPDATE stock SET qty = qty + ? WHERE sku = ? RETURNING sku");
  expect(await Promise.all([add.run(1, "010"), add.run(2, "010")])).toEqual([{ changes: 1 }, { changes: 1 }]);
  expect(readFileSync("stock.csv", "utf8")).toBe(STOCK.replace("5", "8"));
  expect(await find.all("010")).toMatchObject([{ qty: "8" }]);
  const times = db.prepare("SELECT qty * ? AS n, ? < ? AS less FROM stock WHERE sku <> ? LIMIT ?");
  expect(await times.all(1.5, 9, 10n, 7, 1)).toEqual([{ n: "4.5", less: "true" }]);
  await expect(add.all(1, "010")).rejects.toThrow(/call run/);
  await expect(find.all()).rejects.toThrow(/0 values/);
  await expect(find.all(undefined)).rejects.toThrow(/parameter 1 is undefined/);
});

test("a failed run leaves nothing behind for the next", async () => {
  const db = await opened({ "stock.csv": STOCK });
  const failing = db.prepare("DELETE FROM stock; CREATE TABLE half AS SELECT 1; SELECT error('no')");
  await expect(failing.run()).rejects.toThrow(/no/);
  expect(await db.prepare("INSERT INTO stock VALUES (?, ?)").run("011", null)).toEqual({ changes: 1 });
  expect([readdirSync("."), await db.prepare("SELECT count(*) AS n FROM stock").all()]).toEqual([
    ["stock.csv"],
    [{ n: "3" }],
  ]);
});

test("a table loads once, and again when its file has changed", async () => {
  let loads = 0;
  defineFormat({
    name: "counted",
    extensions: [".counted"],
    async *read() {
      yield* [["load"], [String(++loads)]];
    },
  });
  const db = await opened({ "t.counted": "a" });
  const all = db.prepare("FROM t");
  expect([await all.all(), await all.all()]).toEqual([[{ load: "1" }], [{ load: "1" }]]);
  writeFileSync("t.counted", "ab");
  expect(await all.all()).toEqual([{ load: "2" }]);
  rmSync("t.counted");
  await expect(all.all()).rejects.toThrow(/no table "t"/);
});

test("a loop may run other statements, and close ends the calls", async () => {
  const db = await opened({ "stock.csv": STOCK }, { parts: "stock.csv" });
  let count = 0;
  for await (const { n } of db.prepare("SELECT range AS n FROM range(30000), parts").iterate())
    if (count++ === 0) await db.prepare("DELETE FROM parts WHERE qty > ?").run(n);
  expect(count).toBe(60_000);
  const late = db.prepare("SELECT 1");
  await db.close();
  await expect(late.all()).rejects.toThrow(/closed/);
  await expect(connect("nowhere")).rejects.toMatchObject({ code: "io", file: "nowhere" });
});
