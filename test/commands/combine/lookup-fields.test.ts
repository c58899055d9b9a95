import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const REPEATING = lines("k,v", "a,first", "b,only", "a,last");

function lookup(target, source, { key = "k", fill = "v", more = [] } = {}) {
  inFolder({ "source.csv": source });
  return csvu(["lookup-fields", "source.csv", "--lookup-fields", key, "--fill-fields", fill, ...more], target);
}

it("replaces matched cells, even by empty ones, and never matches an empty key", async () => {
  const { stdout } = await lookup(lines("k,v", "a,old", "b,old", "c,old", ",old"), lines("k,v", "a,new", "b,", ",new"));
  expect(stdout).toBe(lines("k,v", "a,new", "b,", "c,old", ",old"));
});

it("keeps the parts of a key apart, and takes other names in SOURCE", async () => {
  const { stdout } = await lookup(lines("a,b", "1,23", "12,3"), lines("x,b,v", "12,3,hit"), {
    key: "a:x,b",
    fill: "new:v",
  });
  expect(stdout).toBe(lines("a,b,new", "1,23,", "12,3,hit"));
});

it("refuses a key with two values, but only if it is looked up", async () => {
  expect((await lookup("k\nb\n", REPEATING)).stderr).toBe("");
  const stderr = expect.stringMatching(/source.csv:4: .*"a".*--on-duplicate/s);
  expect(await lookup("k\na\n", REPEATING)).toEqual({ exit: 2, stdout: "", stderr });
});

it("takes a repeated key whose values to fill agree", async () => {
  const source = lines("k,v,other", "a,1,x", "a,1,y");
  expect(await lookup("k\na\n", source)).toEqual({ exit: 0, stdout: "k,v\na,1\n", stderr: "" });
  expect((await lookup("k\na\n", `${source}a,2,z\n`)).stderr).toContain("source.csv:4");
});

it.each([
  ["first", { stdout: "k,v\na,first\n", stderr: "" }],
  ["last", { stdout: "k,v\na,last\n", stderr: "" }],
  ["error", { exit: 2, stderr: expect.stringContaining('source.csv:4: the key "a"') }],
])("obeys --on-duplicate %s", async (choice, wanted) => {
  expect(await lookup("k\na\n", REPEATING, { more: ["--on-duplicate", choice] })).toMatchObject(wanted);
});

it("counts matches, and names the option that would match a near miss", async () => {
  const exact = await lookup("k\nb\nB\n", REPEATING, { more: ["-c"] });
  expect(exact).toMatchObject({ stdout: "1\n", stderr: expect.stringContaining("--ignore-case") });
  expect(await lookup("k\nb\nB\n", REPEATING, { more: ["-c", "-i"] })).toMatchObject({ stdout: "2\n", stderr: "" });
});

it.each(["v,v:k", "w:v,w:k"])("refuses to fill a field twice with %s", async (fill) => {
  const result = await lookup("k,v\nb,1\n", REPEATING, { fill });
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining("twice") });
});
