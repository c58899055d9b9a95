import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

test("pairs repeated names in order, and passes over a file of no bytes", async () => {
  inFolder({ "none.csv": "", "a.csv": "x,y\n1,2\n", "b.csv": "x,x\n3,4\n" });
  expect((await csvu(["concat", "none.csv", "a.csv", "b.csv"])).stdout).toBe("x,y,x\n1,2,\n3,,4\n");
});

test("joins names that differ in case or outer spaces, and says so", async () => {
  inFolder({ "a.csv": "id,name\n1,x\n", "b.csv": "Name ,ID\ny,2\n" });
  expect(await csvu(["concat", "a.csv", "b.csv"])).toEqual({
    exit: 0,
    stdout: "id,name\n1,x\n2,y\n",
    stderr: expect.stringContaining('"ID" is taken as the field "id"'),
  });
});

test("prefers the exact name, and joins nothing when two names would fit", async () => {
  inFolder({ "a.csv": "id,ID\n1,2\n", "b.csv": "ID\n3\n", "c.csv": "Id\n4\n" });
  expect((await csvu(["concat", "a.csv", "b.csv", "c.csv"])).stdout).toBe("id,ID,Id\n1,2,\n,3,\n,,4\n");
  expect((await csvu(["concat", "c.csv", "a.csv"])).stdout).toBe("Id,id,ID\n4,,\n,1,2\n");
});

test("keeps names apart that differ in inner spaces, and says so", async () => {
  inFolder({ "a.csv": "id\n1\n", "b.csv": "I D\n2\n" });
  expect(await csvu(["concat", "a.csv", "b.csv"])).toEqual({
    exit: 0,
    stdout: "id,I D\n1,\n,2\n",
    stderr: expect.stringContaining('"I D" and "id" stay two fields'),
  });
});

test("overlays a shared field from the first or last file that has the row", async () => {
  inFolder({ "a.csv": "k,a\n,1\n", "b.csv": "k,b\nb1,2\nb2,3\n", "c.csv": "k\nc1\n" });
  const args = ["concat", "--overlay", "a.csv", "b.csv", "c.csv"];
  expect((await csvu(args)).stdout).toBe("k,a,b\n,1,2\nb2,,3\n");
  expect((await csvu([...args, "--overwrite-fields"])).stdout).toBe("k,a,b\nc1,1,2\nb2,,3\n");
});

test("overlays files whose batches end at different rows", async () => {
  const numbers = Array.from({ length: 30_000 }, (_, index) => String(index));
  inFolder({ "a.csv": lines("a", ...numbers), "b.csv": lines("b", ...numbers.map((n) => n.padEnd(40, "x"))) });
  const { stdout } = await csvu(["concat", "--overlay", "a.csv", "b.csv"]);
  expect(stdout).toBe(lines("a,b", ...numbers.map((n) => `${n},${n.padEnd(40, "x")}`)));
});

test.each([
  [[], 'a;b\r\n"1";2\r\n;3\r\n'],
  [["--overlay", "--overwrite-fields"], 'a;b\r\n"1";3\r\n'],
])("edits the first file in its own dialect with %j", async (args, expected) => {
  inFolder({ "a.csv": 'a;b\r\n"1";2\r\n', "b.csv": "b\n3\n" });
  await csvu(["concat", ...args, "--inplace", "a.csv", "b.csv"]);
  expect(readFileSync("a.csv", "utf8")).toBe(expected);
});

test("refuses a source field that exists", async () => {
  expect(await csvu(["concat", "--source-field", "a"], "a\n1\n")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/"a" already exists/),
  });
});

test("names standard input as it was given", async () => {
  inFolder({ stdin: "n\n2\n" });
  expect((await csvu(["concat", "--source-field", "from", "-", "stdin"], "n\n1\n")).stdout).toBe(
    "from,n\n-,1\nstdin,2\n",
  );
});

test("--overlay keeps the empty rows between others, and not those at the end", async () => {
  const gap = "\n".repeat(1000);
  inFolder({ "a.csv": `q\n1\n\n3\n${gap}`, "b.csv": "x,y\n,\nb,b\n\nc,c\n,\n", "long.csv": `q\n${gap}z\n` });
  expect(await csvu(["concat", "--overlay", "a.csv", "b.csv"])).toMatchObject({
    exit: 0,
    stdout: "q,x,y\n1,,\n,b,b\n3,c,c\n",
  });
  expect((await csvu(["concat", "--overlay", "long.csv", "b.csv", "then", "count"])).stdout).toBe("1001\n");
});
