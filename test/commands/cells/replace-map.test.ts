import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

function replace(map: string, input: string, ...args: string[]) {
  inFolder({ "map.csv": map });
  return csvu(["replace", "-f", "v", "--map", "map.csv", ...args], input);
}

test("sends whole cells from the first field to the last, once", async () => {
  const map = lines("old;n;new", "a;1;b", "b;1;a", "a;2;b", ";1;none", "?;1;", "Total;6;$1");
  expect(await replace(map, lines("v,w", "Total,a", "a,a", "b,a", "ab,a", "A,a", ",a", "?,a"))).toEqual({
    exit: 0,
    stdout: lines("v,w", "$1,a", "b,a", "a,a", "ab,a", "A,a", "none,a", ",a"),
    stderr: "",
  });
});

test("takes any letter case with -i", async () => {
  expect((await replace("old,new\nnyc,New York\n", "v\nNYC\n", "-i")).stdout).toBe("v\nNew York\n");
});

test.each([
  ["old,new\na,b\na,c\n", /map.csv:3: "a" in the field "old" becomes "c" here, but "b" on line 2/],
  ["old\na\n", /map.csv:1: a map needs two fields/],
])("refuses the map %j", async (map, message) => {
  expect(await replace(map, "v\nz\n")).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("warns if the map's header looks like a pair", async () => {
  expect((await replace("NY,New York\nLA,Los Angeles\n", "v\nNY\nLA\n")).stderr).toContain('"NY" is not replaced');
});
