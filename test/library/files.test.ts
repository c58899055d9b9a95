import { readFileSync, readdirSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { expect, test } from "vitest";
import { read, write } from "../../src/index.js";
import { inFolder } from "../helpers/csvu.js";

test("backupExt keeps the file that is replaced, and only that", async () => {
  inFolder({ "a.csv": "n\nold\n" });
  const options = { overwrite: true, backupExt: ".bak" };
  await expect(write("a.csv", [{ n: 1 }, { other: 2 }], options)).rejects.toThrow();
  await write("b.csv", [{ n: 1 }], options);
  expect(readdirSync(".").sort()).toEqual(["a.csv", "b.csv"]);
  await write("a.csv", [{ n: "new" }], options);
  expect([readFileSync("a.csv", "utf8"), readFileSync("a.csv.bak", "utf8")]).toEqual(["n\nnew\n", "n\nold\n"]);
});

test.skipIf(process.platform === "win32")("mode holds for a new file and for one that is replaced", async () => {
  inFolder({ "old.csv": "n\n" });
  await write("old.csv", [{ n: 1 }], { overwrite: true, mode: 0o600 });
  await write("new.csv", [{ n: 1 }], { mode: 0o664 });
  expect(["old.csv", "new.csv"].map((name) => statSync(name).mode & 0o777)).toEqual([0o600, 0o664]);
  await expect(write("x.csv", [], { mode: 600 })).rejects.toThrow(/such as 0o600/);
});

test("a FileHandle can be read again, and stays open", async () => {
  inFolder({ "a.csv": "n\n1\n" });
  const handle = await open("a.csv");
  const records = read(handle);
  expect([await records.fields(), await records.toArray()]).toEqual([["n"], [{ n: "1" }]]);
  expect(await handle.readFile("utf8")).toBe("n\n1\n");
  await handle.close();
  await expect(records.toArray()).rejects.toMatchObject({ code: "io" });
});
