import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";
import { listing, read } from "../../../helpers/files.js";

const write = (args: string[], input: string) => csvu(["csv", "--strict", ...args], input, { batchRows: 1 });
const jsonl = async (input: string, ...args: string[]) => (await write(["--to", "jsonl", ...args], input)).stdout;
const record = (cells: string[]) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");

function isNumber(text: string) {
  try {
    if (text !== text.trim() || typeof JSON.parse(text) !== "number") return false;
  } catch {
    return false;
  }
  return /[.e]/i.test(text) || BigInt(text.replace("-", "")) <= 2n ** 53n;
}

test.each([1, 2, 3])("agrees with JSON.stringify and JSON.parse, seed %i", async (seed) => {
  const random = new SeededRandom(seed);
  const chars = [...Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)), ...'é€😀\u2028"\\'];
  const numeric = [..."0019--+..eE ", "true", "false", "9007199254740992", "9007199254740993"];
  const text = () => random.some(random.oneIn(200) ? 30_000 : 40, () => random.pick(chars)).join("");
  const nearNumber = () => random.some(5, () => random.pick(numeric)).join("");
  const names = ['te"xt\\é', "number", "boolean"];
  const rows = [
    ...Array.from({ length: 1000 }, () => ["x", "1", "true"]),
    ...Array.from({ length: 3000 }, () => [text(), nearNumber(), nearNumber()]),
  ];
  const fits = [() => false, isNumber, (cell: string) => cell === "true" || cell === "false"];
  const member = (cell: string, at: number) =>
    `${JSON.stringify(names[at])}:${fits[at](cell) ? cell : JSON.stringify(cell || null)}`;
  const written = await jsonl(lines(...[names, ...rows].map(record)));
  expect(written.split("\n")).toEqual([...rows.map((row) => `{${row.map(member).join(",")}}`), ""]);
});

test("types whole columns, keeps digits and makes keys unique", async () => {
  expect(await jsonl("n,n,__proto__,mixed\n1.10,7,true,1\n-2E5,007,,true\n")).toBe(
    lines(
      '{"n":1.10,"n_2":"7","__proto__":true,"mixed":"1"}',
      '{"n":-2E5,"n_2":"007","__proto__":null,"mixed":"true"}',
    ),
  );
});

test.each([
  [999, '{"n":"1"}'],
  [1000, '{"n":1}'],
])("a cell of another type after %i rows leaves the first as %s", async (count, first) => {
  const written = (await jsonl(`n\n${"1\n".repeat(count)}x\n`)).split("\n");
  expect([written[0], written[count]]).toEqual([first, '{"n":"x"}']);
});

test.each([
  [[], "a,b\n", "[]\n"],
  [[], "a,b\n1,x\n2,y\n", '[\n{"a":1,"b":"x"},\n{"a":2,"b":"y"}\n]\n'],
  [["--json-key", "a"], "a,b\n", "{}\n"],
  [["--json-key", "b"], "a,b\n1,5\n2,\n", '{\n"5":{"a":1},\n"":{"a":2}\n}\n'],
  [["--output-json-key", "a"], "a\nx\n", '{\n"x":{}\n}\n'],
])("--json %j of %j", async (args, input, stdout) => {
  expect(await write(["--json", ...args], input)).toEqual({ exit: 0, stdout, stderr: "" });
});

test("picks the format by extension, and leaves no file after a repeated key", async () => {
  inFolder();
  await write(["-o", "rows.ndjson"], "a\n1\n");
  expect(read("rows.ndjson")).toBe('{"a":1}\n');
  const { stderr } = await write(["--json-key", "a", "-o", "keyed.json"], "a\nx\ny\nx\n");
  expect(stderr).toMatch(/stdin:4: the JSON key "x" repeats/);
  expect(listing()).toEqual(["rows.ndjson"]);
});

test("--nest gathers members, and embeds only valid arrays", async () => {
  expect(await jsonl('a.b,No.,a.c.d\n1,"[1.0,\n ""x y""]",{}\n2,[oops],z\n', "--nest")).toBe(
    lines('{"a":{"b":1,"c":{"d":{}}},"No.":[1.0,"x y"]}', '{"a":{"b":2,"c":{"d":"z"}},"No.":"[oops]"}'),
  );
});

test("--nest lets a member be a value in one row and an object in another", async () => {
  expect(await jsonl("a,a.b\nx,\n,1\n,\n", "--nest")).toBe(lines('{"a":"x"}', '{"a":{"b":1}}', '{"a":null}'));
});

test.each([
  [["--json", "--nest"], /stdin:2: "a" cannot both have a value and hold "a.b"/],
  [["--json", "--json-key", "zip"], /"zip"/],
  [["--to", "jsonl", "--json-key", "a"], /--to json,/],
])("refuses %j", async (args, message) => {
  expect(await write(args, "a,a.b\n1,2\n")).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
});
