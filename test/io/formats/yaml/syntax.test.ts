import { expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";

const ids = Array.from({ length: 800 }, (_, n) => n);
const item = (n) => [
  `    # row ${n}`,
  `    - id: ${n}`,
  "      tags:",
  "        - a",
  "        - b",
  "        - c",
  "      # end",
];
const nested = (...last) => lines("data:", "  rows:", ...ids.flatMap(item), ...last, "  after: 1");
const read = (text, ...extra) => csvu(["csv", "--from", "yaml", "--json-path", "data.rows", ...extra], text);

test("a long nested list is read a few items at a time, with none lost", async () => {
  const expected = lines("id,tags", ...ids.map((n) => `${n},"[""a"",""b"",""c""]"`));
  expect(await read(nested())).toMatchObject({ exit: 0, stdout: expected });
});

test("a late anchor and its alias work in such a list", async () => {
  const { stdout } = await read(nested("    - &row {id: x}", ...ids.map(() => "    - *row")));
  expect(stdout.split("\n").filter((row) => row === "x,")).toHaveLength(ids.length + 1);
});

test.each([400, 799])("a fault in item %i of such a list has its line", async (n) => {
  for (const fault of ["- 5", "- id: [", "- id: a: b"]) {
    const { stderr } = await read(nested().replace(item(n).slice(1).join("\n"), `    ${fault}`));
    expect(Number(/stdin:(\d+)/.exec(stderr)[1]) - (4 + 7 * n)).toBeOneOf(fault.endsWith("[") ? [0, 1, 2] : [0]);
  }
});

test("what must be held in one piece is refused past the limit", async () => {
  const { exit, stderr } = await read(`data: [${"1,".repeat(80_000)}]`, "--memory", "1M");
  expect([exit, stderr]).toEqual([2, expect.stringContaining("the limit at this --memory")]);
});
