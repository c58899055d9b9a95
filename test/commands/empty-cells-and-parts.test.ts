import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const run = (line: string) => csvu(line.split(" "));

test.each([
  ["--skip-empty", "1,Ann,0150,Rome"],
  ["--only-empty", "1,Ann,0150,Oslo"],
])("%s decides which cells upsert and lookup-fields replace", async (flag, row) => {
  inFolder({ "d.csv": lines("id,name,zip,city", "1,Ann,,Oslo"), "new.csv": lines("id,name,zip,city", "1,,0150,Rome") });
  for (const command of ["upsert d.csv --rows new.csv", "lookup-fields d.csv new.csv --fill-fields name,zip,city"])
    expect((await run(`${command} --on id ${flag}`)).stdout).toBe(lines("id,name,zip,city", row));
});

test("split --numbered counts the parts from 001", async () => {
  inFolder({ "d.csv": lines("n", "1", "2", "3") });
  expect((await run("split -l 2 --numbered --suffix .csv d.csv")).stdout).toBe(lines("001.csv", "002.csv"));
  expect((await run("split -g n --numbered d.csv")).exit).toBe(2);
});

test("diff --summary ends with 1 only if something differs, also a field", async () => {
  inFolder({ "a.csv": lines("id,n", "1,2"), "b.csv": lines("id", "1") });
  const none = ["op,field,count", "added,,0", "removed,,0", "changed,,0"];
  expect(await run("diff --summary a.csv a.csv")).toMatchObject({ exit: 0, stdout: lines(...none) });
  expect(await run("diff --summary a.csv b.csv")).toMatchObject({
    exit: 1,
    stdout: lines(...none, "field-removed,n,"),
  });
});
