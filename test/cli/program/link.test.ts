import { mkdirSync, readFileSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { LEGACY_NAMES } from "../../../src/cli/legacy/names.js";
import { BIN, inFolder, start, startCsvu } from "../../helpers/csvu.js";

const link = (...args) => startCsvu(["link", ...args]).done;

test("makes the folder and every name, and is safe to run again", async () => {
  inFolder();
  for (let round = 0; round < 2; round++)
    expect(await link("a/bin")).toMatchObject({ exit: 0, stdout: "", stderr: "" });
  expect(readdirSync("a/bin").sort()).toEqual(LEGACY_NAMES);
  for (const name of LEGACY_NAMES) expect(realpathSync(`a/bin/${name}`)).toBe(realpathSync(BIN));
});

test("a link runs the command of its name, and any other name is csvu", async () => {
  inFolder({ "in.csv": "n\nb\na\n" });
  await link("bin");
  symlinkSync(BIN, "bin/tables");
  expect(await start("bin/csv-sort", ["in.csv", "out.csv"]).done).toMatchObject({ exit: 0, stdout: "" });
  expect(readFileSync("out.csv", "utf8")).toBe("n\na\nb\n");
  expect(await start("bin/csv-sorted", ["in.csv"]).done).toMatchObject({ exit: 1 });
  expect(await start("bin/dump-csv", ["--json", "in.csv"]).done).toMatchObject({
    stdout: '[200,"OK",[["n"],["b"],["a"]]]\n',
  });
  expect(await start("bin/tables", ["dump", "in.csv"]).done).toMatchObject({ stdout: '[["n"],["b"],["a"]]\n' });
});

test("changes nothing when another file is in the way, unless -O", async () => {
  inFolder({ "bin/csv-uniq": "mine" });
  expect(await link("bin")).toMatchObject({ exit: 2, stderr: expect.stringMatching(/bin\/csv-uniq: .*-O/) });
  expect(readdirSync("bin")).toEqual(["csv-uniq"]);
  expect(readFileSync("bin/csv-uniq", "utf8")).toBe("mine");
  expect(await link("-O", "bin")).toMatchObject({ exit: 0 });
  expect(realpathSync("bin/csv-uniq")).toBe(realpathSync(BIN));
});

test("renews a link to a csvu that has moved, but not one to another program", async () => {
  inFolder();
  mkdirSync("bin");
  symlinkSync("../gone/csvu.js", "bin/csv-grep");
  expect(await link("bin")).toMatchObject({ exit: 0 });
  expect(realpathSync("bin/csv-grep")).toBe(realpathSync(BIN));
  mkdirSync("perl");
  symlinkSync("../gone/csv-grep", "perl/csv-grep");
  expect(await link("perl")).toMatchObject({ exit: 2 });
});

test("never replaces a folder, and needs one as DIR", async () => {
  inFolder({ "bin/csv-sum/keep": "", file: "" });
  expect(await link("-O", "bin")).toMatchObject({ exit: 2, stderr: expect.stringContaining("a folder is in the way") });
  expect(await link("file")).toMatchObject({ exit: 2, stderr: expect.stringContaining("name a folder") });
});
