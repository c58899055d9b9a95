import fc from "fast-check";
import { expect, test } from "vitest";
import { csvu } from "../../../helpers/csvu.js";
import { convertFrom, quotedCsv, throughFormat } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test.each([
  ['[{"n":-0.50E+3,"at":{"x":{"y":true}}},\r\n{"late":{ },"n":null}]', [], "n,at.x.y,late\n-0.50E+3,true,\n,,{}\n"],
  ['{"l":[ 1.0, "a \\" b", {"c": null} ]}', [], 'l\n"[1.0,""a \\"" b"",{""c"":null}]"\n'],
  ['[{"\\u0061":"\\ud83d\\ude00\\/"},{"a":"é"}]', [], "a\n😀/\né\n"],
  ['[["a","b"],[1,{"c":2}]]', [], 'a,b\n1,"{""c"":2}"\n'],
  ["[[1],[2,3]]", ["--no-header"], "1,\n2,3\n"],
  ['{"z":[{"p":1}],"p":[{"q.r":[{"a":1}]}],"y":2}', ["--json-path", "p.0.q.r"], "a\n1\n"],
  ['{"x":{"a":1},"y":{},"z":5}', ["--json-key", "k"], "k,a,value\nx,1,\ny,,\nz,,5\n"],
  ['{"x":{"a":1}}', ["--json-key", "k", "--to", "json"], '[\n{"k":"x","a":1}\n]\n'],
  ['title\n[\n#x\n{" a":"b "}]', ["--skip-lines", "1", "--comment-char", "#", "--trim"], "a\nb\n"],
  ["[ ]", [], ""],
  ["[{}]", [], ""],
])("reads %s %j", async (json, args, csv) => {
  expect(await convertFrom("json", json, ...args)).toEqual(printed(csv));
});

test.each([
  ["json", '[{"a":1},\r\n{"a":01}]', [], 'stdin:2: the JSON has "1"'],
  ["json", '[{"a":1},\n]', [], "stdin:2: the JSON has"],
  ["json", '[{"a":1}', [], "the JSON ends"],
  ["json", '{"a":NaN}', [], '"NaN"'],
  ["json", '{"a":"\\x"}', [], "an escape"],
  ["json", '{"a":1},\n{"a":2}', [], "text follows the end of the JSON"],
  ["json", "[1]", [], "a single value"],
  ["json", '[{"a":1},[1]]', [], "a mix"],
  ["json", '[["a"],[1,2]]', [], "2 cells for 1 field"],
  ["json", '{"rows":[]}', ["--json-path", "row"], '"rows"'],
  ["json", "[]", ["--json-key", "k"], "--output-json-key"],
  ["json", '[{"a":"0123456789"}]', ["--max-record-size", "12"], "--max-record-size"],
  ["jsonl", '{"a":1}\n{"b":1}', ["--max-fields", "1"], "--max-fields"],
  ["jsonl", '{"a":1}\n\n{"a":2\n{"a":3}\n', [], "stdin:3:"],
  ["csv", "a\n", ["--json-path", "a"], "does not apply"],
])("refuses %s %j %j", async (format, text, args, message) => {
  expect(await convertFrom(format, text, ...args)).toEqual(refused(message));
});

test.each([["["], ['{"a":'], ["[", "--json-path", "a"]])("refuses endless nesting of %s", async (open, ...args) => {
  expect(await csvu(["convert", "--from", "json", ...args], open.repeat(1e5))).toEqual(refused("512 levels"));
});

test("keeps both values of a repeated name", async () => {
  const result = await convertFrom("jsonl", '{"a.b":1,"a":{"b":2}}');
  expect(result).toEqual({ exit: 0, stdout: "a.b,a.b\n1,2\n", stderr: expect.stringContaining("repeats") });
});

test("joins the extra cells of a long array with --lenient", async () => {
  expect((await convertFrom("json", '[["a","b"],[1,2,3],[4]]', "--lenient")).stdout).toBe('a,b\n1,"2,3"\n4,\n');
});

test("finds a late key after rows that have spilled and outgrown the window", async () => {
  const long = "x".repeat(700_000);
  const input = `${'{"a":1}\n'.repeat(40_000)}{"b":"${long}\\t"}\n`;
  const result = await csvu(["convert", "--from", "jsonl", "--memory", "1K"], input);
  expect(result).toEqual(printed(`a,b\n${"1,\n".repeat(40_000)},${long}\t\n`));
});

const text = fc.oneof(
  fc.string({ unit: "binary", maxLength: 5 }),
  fc.string({ maxLength: 4 }),
  fc.constantFrom("null", "~", "no", "1.10", "true", "007", "<<", "a: b", "\u0085\u2028"),
);

test.each(["json", "jsonl", "yaml"])("any table comes back from %s", async (format) => {
  const names = fc.uniqueArray(text, { minLength: 3, maxLength: 3 });
  const rows = fc.array(fc.tuple(text, text, text), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(names, rows, async (header, cells) => {
    const csv = quotedCsv([header, ...cells]);
    // A blank line marks a header whose names look like values.
    expect((await throughFormat(format, csv)).replace(`${quotedCsv([header])}\n`, () => quotedCsv([header]))).toBe(csv);
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test("accepts just the values that JSON.parse accepts", async () => {
  const token = fc.constantFrom(...'[]{},:"\\0-.e 1', '"a"', "null", "true");
  const property = fc.asyncProperty(fc.array(token, { maxLength: 4 }), async (tokens) => {
    const json = `{"a":[${tokens.join("")}]}`;
    const expected = await (async () => JSON.parse(json))().then(
      () => 0,
      () => 2,
    );
    expect((await convertFrom("json", json)).exit).toBe(expected);
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test.each([
  ['{\n "a": 1\n}\n{"a":2} {"a":3}', []],
  ['[{"a":1},{"a":2}][{"a":3}]', []],
  ['{"page":[{"a":1}]}\n{"page":[{"a":2},{"a":3}]}', ["--json-path", "page"]],
])("reads one value after another: %j", async (input, args) => {
  expect(await convertFrom("json", input, ...args)).toEqual({ exit: 0, stdout: "a\n1\n2\n3\n", stderr: "" });
});

test("the kernel reads records as the scanner does, whole or damaged", async () => {
  const text = fc.constantFrom(
    "",
    "x",
    "12",
    "true",
    "[",
    "é😀",
    'a\\"\\\\\\/\\b\\f\\n\\r\\t.',
    "\\u00e9\\u20AC\\ud83d\\ude00",
    "\\ud83d",
    "12345678901234567",
  );
  const space = fc.constantFrom("", "", " ", "\r\n", "\n\t");
  const list = (item, open, close) =>
    fc
      .tuple(fc.array(item, { maxLength: 3 }), space)
      .map(([items, gap]) => open + gap + items.join(`${gap},${gap}`) + close);
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      text.map((inner) => `"${inner}"`),
      fc.constantFrom("0", "-1.50e+3", "12345678901234567", "true", "false", "null"),
      list(tie("value"), "[", "]"),
      tie("object"),
    ),
    object: list(
      fc
        .tuple(fc.constantFrom("a", "b", "c", "a.b"), space, tie("value"))
        .map(([name, gap, value]) => `"${name}"${gap}:${gap}${value}`),
      "{",
      "}",
    ),
  }));
  const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom("", "0", ",", '"', "\\", "}", "]", ".", "\x01")), {
    freq: 2,
  });
  const property = fc.asyncProperty(
    fc.array(object, { minLength: 8, maxLength: 20 }),
    fc.boolean(),
    damage,
    async (records, isArray, change) => {
      let json = isArray ? `[${[...records, ...records].join(",\n")}]` : [...records, ...records].join("\n");
      if (change) json = json.replace(/[ \t]/g, "");
      if (change) json = json.slice(0, change[0] % json.length) + change[1] + json.slice((change[0] % json.length) + 1);
      const read = (...args) => convertFrom(isArray ? "json" : "jsonl", json, "--to", "jsonl", ...args);
      // No string is padded, so --trim only keeps the kernel out.

      expect(await read()).toEqual(await read("--trim"));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
