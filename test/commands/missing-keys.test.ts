import { expect, test } from "vitest";
import { csvu, inFolder } from "../helpers/csvu.js";

const TABLE = "id,name\n1,Ann\nNA,Bo\nNA,Cy\n";
const run = async (command: string, input: string) => (await csvu(command.split(" "), input)).stdout;

test.each([
  ["uniq -f id", TABLE],
  ["uniq -f id --unique", TABLE],
  ["uniq -f id --report", "id,count\n"],
  ["setop --diff --on id - other.csv", TABLE],
  ["setop --union --on id - other.csv", `${TABLE}2,Di\nNA,Ed\n`],
  ["delete --on id --rows other.csv", TABLE],
  ["upsert --on id --rows other.csv", `${TABLE}2,Di\nNA,Ed\n`],
])("NA among numbers is no key in %s", async (command, result) => {
  inFolder({ "other.csv": "id,name\n2,Di\nNA,Ed\n" });
  expect(await run(command, TABLE)).toBe(result);
});

test("NA among words is a key, unless --missing names it", async () => {
  const input = "land,n\nKE,1\nNA,2\nNA,3\n";
  expect(await run("uniq -f land", input)).toBe("land,n\nKE,1\nNA,2\n");
  expect(await run("uniq -f land --missing NA", input)).toBe(input);
});

test.each([
  ["--skip-empty", "a,5,NA\nb,7,PE\nc,NA,PE\n"],
  ["--only-empty", "a,5,KE\nb,7,NA\nc,NA,PE\n"],
])("%s takes NA for empty among numbers, and for a value among words", async (option, rows) => {
  inFolder({ "new.csv": "k,n,land\na,NA,NA\nb,7,PE\nc,,PE\n" });
  for (const command of ["upsert --on k --rows new.csv", "lookup-fields - new.csv --on k --fill-fields n,land"])
    expect(await run(`${command} ${option}`, "k,n,land\na,5,KE\nb,NA,NA\nc,NA,\n")).toBe(`k,n,land\n${rows}`);
});
