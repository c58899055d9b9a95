import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

// Enough keys for the index to fetch ahead, some longer than it reaches.
const KEYS = 9000;
const keyOf = (n) => `k${n}${"-".repeat(n % 50 === 0 ? 200 : n % 9)}`;
const range = (length) => Array.from({ length }, (_, index) => index);
const asked = range(2 * KEYS).map((n) => (n * 7919) % (KEYS + 500));

it.each(["512M", "400K"])("a large lookup within %s fills each row from its own key's first row", async (memory) => {
  inFolder({ "held.csv": lines("k,v", ...range(KEYS).map((n) => `${keyOf(n)},${n}`), ",none", `${keyOf(5)},again`) });
  const args = "lookup-fields - held.csv --lookup-fields k --fill-fields v --on-duplicate first --memory".split(" ");
  const { stdout } = await csvu([...args, memory], lines("k", ...asked.map(keyOf)));
  expect(stdout).toBe(lines("k,v", ...asked.map((n) => `${keyOf(n)},${n < KEYS ? n : ""}`)));
});

it("many keys of several fields are told apart", async () => {
  const rows = asked.map((n) => `${n % 100},${keyOf(Math.floor(n / 100))}`);
  const { stdout } = await csvu(["uniq"], lines("a,b", ...rows));
  expect(stdout).toBe(lines("a,b", ...new Set(rows)));
});

it("an error still names its own line", async () => {
  const rows = range(KEYS).map((n) => `${keyOf(n)},${n === 8100 ? "many" : n}`);
  const { stderr } = await csvu(["groupby", "-g", "k", "-a", "sum:n"], lines("k,n", ...rows));
  expect(stderr).toMatch(/8102.*"many"/);
});

it.each([
  ["left", "512M"],
  ["inner", "400K"],
])("a %s join on keys that do not repeat finds each spelling within %s", async (how, memory) => {
  const held = [...range(KEYS).map((n) => `${keyOf(n)},${n}`), "e\u0301,-1", ",none"];
  inFolder({ "held.csv": lines("k,v", ...held) });
  const keys = [...asked.map(keyOf), "é", "e\u0301", ""];
  const values = [...asked.map((n) => (n < KEYS ? `${n}` : "")), "-1", "-1", ""];
  const input = lines("n,k", ...keys.map((key) => `1,${key}`));
  const { stdout } = await csvu(["join", "-", "held.csv", "--on", "k", "--how", how, "--memory", memory], input);
  const rows = keys.flatMap((key, at) => (values[at] || how === "left" ? `1,${key},${values[at]}` : []));
  expect(stdout).toBe(lines("n,k,v", ...rows));
});
