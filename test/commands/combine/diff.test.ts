import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

function diff(before, after, ...args) {
  inFolder({ "old.csv": before, "new.csv": after });
  return csvu(["diff", "old.csv", "new.csv", ...args]);
}

test("gives a row with nothing to show one line with no field", async () => {
  expect(await diff("k,gone,v\n1,x,\n", "v,k\n,2\n")).toEqual({
    exit: 1,
    stdout: lines("op,k,field,old,new", "field-removed,,gone,,", "removed,1,,,", "added,2,,,"),
    stderr: "",
  });
});

test("finds a key given by number under its name in NEW, and lets it keep a name like old", async () => {
  const { stdout } = await diff("v,old\na,1\n", "old,v\n1,b\n", "--on", "2");
  expect(stdout).toBe(lines("op,old,field,old_2,new", "changed,1,v,a,b"));
});

test("ignores an excluded field that only one side has", async () => {
  const result = await diff("k,a\n1,x\n", "k,b\n1,y\n", "--exclude-field", "a", "--exclude-field", "b");
  expect(result).toMatchObject({ exit: 0, stdout: "op,k,field,old,new\n" });
});

test.each([
  ["1.1", "1.0", 0],
  ["1,5", "1.50", 0],
  ["1.1000000000000000001", "1.0", 1],
  ["9007199254740993", "9007199254740992", 1],
  ["$5", "€5", 1],
  ["", "0", 1],
  ["NA", "", 1],
  ["1,234", "1,235", 2],
])("with --tolerance 0.1, %j against %j exits with %i", async (before, after, exit) => {
  expect((await diff(`k;v\na;${before}\n`, `k;v\na;${after}\n`, "--tolerance", "0.1")).exit).toBe(exit);
});

test.each([
  ["k\n1\n1\n", "k\n1\n", "old.csv:3"],
  ["k\n1\n1\n", "k\n2\n", "old.csv:3"],
  ["k\n2\n", "k\n1\n1\n", "new.csv:3"],
])("refuses a repeated key in %j and %j", async (before, after, place) => {
  const stderr = expect.stringContaining(`${place}: the key "1" is repeated`);
  expect(await diff(before, after)).toEqual({ exit: 2, stdout: "", stderr });
});

test("does not take an input with no bytes for an equal one", async () => {
  expect((await diff("", "k,v\n1,a\n")).stdout).toBe(lines("op,k,field,old,new", "field-added,,v,,", "added,1,v,,a"));
  expect((await diff("k,v\n1,a\n", "")).stdout).toBe(lines("op,k,field,old,new", "field-removed,,v,,", "removed,1,,,"));
});

test("names the option for keys that nearly match", async () => {
  expect((await diff("k\nab\n", "k\nAB\n")).stderr).toContain("--ignore-case");
  expect((await diff("k\nab\n", "k\nAB\n", "--ignore-case")).exit).toBe(0);
});

test("refuses --inplace, and a key that is excluded", async () => {
  expect((await diff("k\n1\n", "k\n2\n", "--inplace")).stderr).toContain("--inplace");
  expect((await diff("k\n1\n", "k\n2\n", "--exclude-field", "k")).stderr).toContain("is in the key");
});

test("after then, - must say which side the table is", async () => {
  inFolder({ "t.csv": "k,v\n1,a\n" });
  const after = (...sides) => csvu(["set", "t.csv", "-q", "--where", "k=1", "-f", "v=b", "then", "diff", ...sides]);
  const stderr = expect.stringMatching(/then diff t.csv - if it is NEW, or then diff - t.csv if it is OLD/);
  expect(await after("t.csv")).toEqual({ exit: 2, stdout: "", stderr });
  expect((await after("t.csv", "-")).stdout).toContain("changed,1,v,a,b");
  expect((await after("-", "t.csv")).stdout).toContain("changed,1,v,b,a");
});
