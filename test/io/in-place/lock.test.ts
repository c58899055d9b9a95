import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, startCsvu } from "../../helpers/csvu.js";
import { appeared, listing, read } from "../../helpers/files.js";
import { row, workbook } from "../../helpers/xlsx.js";

const increment = (file: string) => ["munge-field", "--field", "n", "-e", "$n + 1", "--inplace", file];

/** An edit that holds the lock until its second table arrives on stdin. */
async function startHolder(file: string) {
  const holder = startCsvu(["setop", "--union", file, "-", "--inplace"]);
  // The new workbook is not started before all rows are known.
  await appeared(file.endsWith(".csv") ? /csvu-lock.*new$/ : /csvu-lock\/./);
  return holder;
}

describe.each([
  { file: "t.csv", content: "n\n0\n", runs: 8 },
  { file: "t.xlsx", content: workbook(row(1, "n") + row(2, "<c><v>0</v></c>")), runs: 4 },
])("$file", ({ file, content, runs }) => {
  const table = async () => (file === "t.csv" ? read(file) : (await csvu(["convert", file])).stdout);

  test("concurrent edits take turns, also through a link", async () => {
    inFolder({ [file]: content });
    const link = `link-${file}`;
    fs.symlinkSync(file, link);
    const edits = Array.from({ length: runs }, (_, index) => startCsvu(increment(index % 2 ? file : link)).done);
    for (const result of await Promise.all(edits)) expect(result).toMatchObject({ exit: 0, stderr: "" });
    expect([listing(), await table()]).toEqual([[link, file], `n\n${runs}\n`]);
  });

  test("a killed holder's lock is taken over by those who wait", async () => {
    inFolder({ [file]: content });
    const { child } = await startHolder(file);
    const waiting = [startCsvu(increment(file)).done, csvu(increment(file))];
    child.kill("SIGKILL");
    expect(await Promise.all(waiting)).toMatchObject([{ exit: 0 }, { exit: 0 }]);
    expect([listing(), await table()]).toEqual([[file], "n\n2\n"]);
  });

  test.each(["SIGINT", "SIGTERM"])("%s leaves the file and no lock", async (signal) => {
    inFolder({ [file]: content });
    const { child, done } = await startHolder(file);
    child.kill(signal);
    expect([(await done).signal, listing(), fs.readFileSync(file)]).toEqual([signal, [file], Buffer.from(content)]);
  });
});

test.each([
  ["appends", () => fs.appendFileSync("t.csv", "7\n"), ["n\n0\n7\n"]],
  ["rewrites", () => fs.writeFileSync("t.csv", "n\n7\n"), ["n\n7\n"]],
  ["removes", () => fs.rmSync("t.csv"), []],
])("it is an error if another program %s the file meanwhile", async (_, change, contents) => {
  inFolder({ "t.csv": "n\n0\n" });
  const { child, done } = await startHolder("t.csv");
  change();
  child.stdin.end("n\n1\n");
  expect(await done).toMatchObject({ exit: 2, stderr: expect.stringContaining("another program") });
  expect(listing().map(read)).toEqual(contents);
});
