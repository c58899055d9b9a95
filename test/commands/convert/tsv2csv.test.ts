import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

const TABS = 'song\tnote\r\n"Low"\ta,b\r\nx\ty\r\n';

test.each([
  [[], 'song,note\r\n"""Low""","a,b"\r\nx,y\r\n'],
  [["--output-sep-char", ";"], 'song;note\r\n"""Low""";a,b\r\nx;y\r\n'],
  [["--output-tsv"], TABS],
])("converts a file in place with %j", async (options, expected) => {
  inFolder({ "a.txt": TABS });
  expect((await csvu(["tsv2csv", "--inplace", ...options, "a.txt"])).exit).toBe(0);
  expect(readFileSync("a.txt", "utf8")).toBe(expected);
});
