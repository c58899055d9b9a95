import { expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test.each([
  ["- {a: 0x1F, b: 'null', c: ~, d: !!str null, e: [1.0, no]}", [], 'a,b,c,d,e\n0x1F,null,,null,"[1.0,""no""]"\n'],
  ["- &x {a: 1, b: 2}\n- {<<: *x, b: 3}\n- *x", [], "a,b\n1,2\n1,3\n1,2\n"],
  ["a: 1\n---\na: |\n  x\n---\n", [], 'a\n1\n"x\n"\n'],
  ["%YAML 1.1\n---\n- [a, b]\n- [yes, 2001-02-03]", [], "a,b\nyes,2001-02-03\n"],
  ["top:\n  rows:\n  - a: 1", ["--json-path", "top.rows"], "a\n1\n"],
  ["# nothing", [], ""],
])("reads %j", async (yaml, args, csv) => {
  expect(await convertFrom("yaml", yaml, ...args)).toEqual(printed(csv));
});

const doubling = (make: (alias: string) => string) =>
  lines("k0: &k0 {a: b}", ...Array.from({ length: 40 }, (_, n) => `k${n + 1}: &k${n + 1} ${make(`*k${n}`)}`));

test.each([
  ["a broken line", "- a: 1\n- b: [\n", "stdin:2: the YAML is broken"],
  ["a bare value", "- a: 1\n\n- text\n", "stdin:3: there is a single value"],
  ["an unknown alias", "a: *b", "has no anchor"],
  ["an alias bomb", doubling((alias) => `[${alias}, ${alias}]`), "aliases make"],
  ["a merge bomb", doubling((alias) => `{<<: [${alias}, ${alias}]}`), "aliases make"],
  ["a cycle", "&a {b: *a}", "512 levels"],
  ["deep nesting", "[".repeat(1e5), "512 levels"],
])("refuses %s", async (_, yaml, message) => {
  expect(await csvu(["convert", "--from", "yaml"], yaml)).toEqual(refused(message));
});

test("keeps anchors and line numbers through a long list", async () => {
  const yaml = `- a: &x 1\n${`- a: ${"y".repeat(95)}\n`.repeat(1000)}- a: *x\n`;
  expect(await csvu(["tail", "-n", "1", "--from", "yaml"], yaml)).toEqual(printed("a\n1\n"));
  expect(await csvu(["count", "--from", "yaml"], `${yaml}- 5\n`)).toEqual(refused("stdin:1003:"));
});

test.each([
  [
    "unit price,no,1,a: b\n1.10,x\u0085,,true\n",
    [],
    lines("- unit price: 1.10", '  "no": "x\\u0085"', '  "1": null', '  "a: b": true'),
  ],
  ['a.b,a.c,d\n1,x,"[1, 2]"\n', ["--nest"], lines("- a:", "    b: 1", '    c: "x"', "  d: [1,2]")],
  ["a,b\n", [], "[]\n"],
])("writes %j", async (csv, args, yaml) => {
  expect(await csvu(["convert", "--to", "yaml", ...args], csv)).toEqual(printed(yaml));
});

test("writes what YAML 1.1 and 1.2 read alike", async () => {
  const csv = lines('y,N,._,a,b,"c: 1e3"', '1e3,1.5e+3,2E-2,"[1e3,""1e3""]",x: 1e3,5');
  expect((await csvu(["convert", "--to", "yaml"], csv)).stdout).toBe(
    lines(
      '- "y": "1e3"',
      '  "N": 1.5e+3',
      '  "._": "2E-2"',
      '  a: "[1e3,\\"1e3\\"]"',
      '  b: "x: 1e3"',
      '  "c: 1e3": 5',
    ),
  );
  expect((await csvu(["convert", "--to", "yaml", "--nest"], 'a\n"[1e3,""1e3""]"\n')).stdout).toBe(
    '- a: [1.0e+3,"1e3"]\n',
  );
});
