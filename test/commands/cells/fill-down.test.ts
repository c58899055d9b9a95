import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("fills each field on its own, and never from below", async () => {
  const { stdout } = await csvu(["fill-down"], lines("a,b,n", ",x,1", "NA,,2", ",y,3", ",,4"));
  expect(stdout).toBe(lines("a,b,n", ",x,1", "NA,x,2", "NA,y,3", "NA,y,4"));
});

test("an empty key is a group, and a row keeps its own spelling of a loose key", async () => {
  const { stdout } = await csvu(["fill-down", "-g", "k", "-i"], lines("k,v,n", "a,1,1", ",2,2", "A,,3", ",,4"));
  expect(stdout).toBe(lines("k,v,n", "a,1,1", ",2,2", "A,1,3", ",2,4"));
});

test.each(["1", "64M"])("remembers a group over many rows of others, with --memory %s", async (memory) => {
  const others = Array.from({ length: 10_000 }, (_, n) => `b,${n}`);
  const { stdout } = await csvu(
    ["fill-down", "-g", "k", "--memory", memory],
    lines("k,v", "a,x", ...others, "a,", "b,"),
  );
  expect(stdout).toBe(lines("k,v", "a,x", ...others, "a,x", "b,9999"));
});
