import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

function cmp(other, ...args) {
  inFolder({ "a.csv": "tool,qty\nsaw,3\nawl,4\n", "b.csv": other });
  return csvu(["cmp", ...args, "a.csv", "b.csv"]);
}

test.each([
  ['"tool";"qty"\r\nsaw;3\r\nawl;"4"', []],
  ["Tool,qty\nSAW,3\nawl,4\n", ["-i"]],
  ["tool,qty\n saw ,3\nawl,4\n", ["--ignore-ws"]],
  ["tool,qty\n saw,3\nawl,4\n", ["--ignore-leading-ws"]],
  ["tool,qty\nsaw ,3\nawl,4\n", ["--ignore-trailing-ws"]],
  ["qty,x,y\n3,a,b\n4,c,d\n", ["-f", "qty"]],
])("finds %j the same with %j", async (other, args) => {
  expect(await cmp(other, ...args)).toEqual({ exit: 0, stdout: "", stderr: "" });
});

test.each([
  ["tool,qty\n\nsaw,3.0\nawl,5\n", 'a.csv:2: field 2 is "3", but in b.csv:3: "3.0"'],
  ["tool,n\nsaw,3\nawl,4\n", 'a.csv:1: field 2 is "qty", but in b.csv:1: "n"'],
  ["tool,qty\nsaw,3\n", "a.csv:3: this row is past the end of b.csv"],
  ["tool,qty\nsaw,3\nawl,4\naxe,5\n", "b.csv:4: this row is past the end of a.csv"],
  ["", "a.csv:1: it has 2 fields to compare, but b.csv has 0"],
])("names only the first difference from %j", async (other, message) => {
  expect(await cmp(other)).toEqual({ exit: 1, stdout: "", stderr: `csvu cmp: ${message}\n` });
});

test("leaves only the status with -q", async () => {
  expect(await cmp("tool\nsaw\n", "-q")).toEqual({ exit: 1, stdout: "", stderr: "" });
});

test("lists the differing cells that both have", async () => {
  const stdout = "rownum,fieldnum,value1,value2\n1,2,qty,n\n2,1,saw,axe\n";
  expect(await cmp("tool,n,x\naxe,3,y\n", "-l")).toMatchObject({ exit: 1, stdout });
});

test("refuses to compare no field at all", async () => {
  expect(await cmp("a,b\n1,2\n", "--field-pat", "^z")).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("no field"),
  });
});
