import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("the separator is literal text of any length, and a list of nothing keeps its row", async () => {
  const { stdout } = await csvu(["explode", "-f", "v", "--sep", ".|"], lines("n,v", "1,a.b.| c", "2, .|.|"));
  expect(stdout).toBe(lines("n,v", "1,a.b", "1,c", "2,"));
});

test("refuses an empty separator", async () => {
  expect((await csvu(["explode", "-f", "v", "--sep", ""], lines("v", "a"))).stderr).toContain("--sep is empty");
});

test.each([
  ['["a;b", "c\\"]", null, ""]', ["a;b", 'c"]']],
  [" [12345678901234567890, 1.50, true] ", ["12345678901234567890", "1.50", "true"]],
  ['[[1,2],{"a":[3,"}"]}]', ["[1,2]", '{"a":[3,"}"]}']],
  ["[]", [""]],
  ["[a;b]", ["[a", "b]"]],
])("the items of %s", async (cell, items) => {
  const quote = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const { stdout } = await csvu(["explode", "-f", "v"], lines("n,v", `1,${quote(cell)}`));
  expect(stdout).toBe(lines("n,v", ...items.map((item) => `1,${quote(item)}`)));
});

test("with --sep, a JSON array is text like any other", async () => {
  const { stdout } = await csvu(["explode", "-f", "v", "--sep", ","], lines("n,v", '1,"[1,2]"'));
  expect(stdout).toBe(lines("n,v", "1,[1", "1,2]"));
});

test("the numbers of a JSON array have a point, and other fields keep their mark", async () => {
  const args = "explode -f v --decimal-mark , then groupby -a sum:v -a sum:n".split(" ");
  expect((await csvu(args, lines("n;v", "1.000;[1.125,2]"))).stdout).toBe(lines("v_sum,n_sum", "3.125,2000"));
});

test.each([[["4410", "7"]], [[1, "2", "a", { b: [3] }]]])("the items %j keep their JSON types", async (v) => {
  const { stdout } = await csvu(["explode", "-f", "v", "--from", "json", "--to", "json"], JSON.stringify([{ v }]));
  expect(JSON.parse(stdout)).toEqual(v.map((item) => ({ v: item })));
});
