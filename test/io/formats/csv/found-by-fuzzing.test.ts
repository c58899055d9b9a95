import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { read } from "../../../helpers/files.js";

test("the hint for a broken quote does not depend on the records below it", async () => {
  const { stderr } = await csvu(["csv"], 'a,b\n"x"y,1\n"C:\\",2\n');
  expect(stderr).toContain("text follows a closing quote");
  expect(stderr).not.toContain("--escape-char");
});

test("an empty name above one column is not a title", async () => {
  expect(await csvu(["csv"], '""\nx\ny\n')).toEqual({ exit: 0, stdout: '""\nx\ny\n', stderr: "" });
});

test("the warning of broken UTF-16 does not count the pieces that it came in", async () => {
  const start = Buffer.from(`\ufeffa\n${"x\n".repeat(40_000)}`, "utf16le");
  const broken = Buffer.from("\ud800x\n", "utf16le");
  const inPieces = await csvu(["count", "--lenient"], [start, broken, broken]);
  expect(inPieces).toEqual(await csvu(["count", "--lenient"], Buffer.concat([start, broken, broken])));
  expect(inPieces.stderr).toContain("were replaced");
});

test("in place, a quote that is never closed does not reach into the footer", async () => {
  inFolder({ "t.csv": 'a,b\n1,"x\nend"\n' });
  await csvu(["munge-field", "-f", "a", "-e", "2", "--lenient", "--skip-footer", "1", "--inplace", "t.csv"]);
  expect(read("t.csv")).toBe('a,b\n2,"x\nend"\n');
});
