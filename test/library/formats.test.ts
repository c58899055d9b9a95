import { existsSync, readFileSync, readdirSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { defineFormat, read, stringify, transform, write } from "../../src/index.js";
import { csvu, inFolder } from "../helpers/csvu.js";

defineFormat({
  name: "arrows",
  extensions: [".arrows"],
  async *read(bytes) {
    for (const line of (await text(bytes)).split("\n")) if (line) yield line.split(" -> ");
  },
  async *write(rows) {
    for await (const row of rows) yield `${row.join(" -> ")}\n`;
  },
});

test("a format is known by its extension and its name, also on a worker", async () => {
  inFolder({});
  const rows = Array.from({ length: 9000 }, (_, km) => ({ town: `Zürich ${km}`, km: String(km) }));
  await write("t.arrows.gz", rows);
  expect(await read("t.arrows.gz").toArray()).toEqual(rows);
  const sorted = transform([["sort-rows", { byField: ["+km"] }]], { from: "arrows", to: "arrows" });
  expect(await text(sorted.end("town -> km\nEly -> 12\nAyr -> 4\n"))).toBe("town -> km\nAyr -> 4\nEly -> 12\n");
});

test("bytes are written as they are, and a side may be left out", async () => {
  inFolder({});
  defineFormat({
    name: "raw",
    extensions: [".raw"],
    async *write() {
      yield* ["é", Uint8Array.of(255, 0), "z"];
    },
  });
  await write("t.raw", [{ a: 1 }]);
  expect(readFileSync("t.raw", "hex")).toBe("c3a9ff007a");
  await expect(stringify([{ a: 1 }], { to: "raw" })).rejects.toThrow(/cannot hold a binary/);
  await expect(read("t.raw").toArray()).rejects.toThrow(/cannot read the format "raw"/);
});

test.each([
  [{ name: "json" }, /json is a built-in format/],
  [{ name: "markdown" }, /built-in format/],
  [{ name: "mine", extensions: [".CSV"] }, /\.csv belongs to the built-in format csv/],
  [{ name: "mine", extensions: ".mine" }, /extensions .* not valid/],
  [{ name: "mine", read: undefined }, /no read or write/],
])("the declaration %j is refused", (format, message) => {
  expect(() => defineFormat({ async *read() {}, ...format })).toThrow(message);
});

test.each([
  ["x", /read yielded a string/],
  [[1], /a number as cell 1/],
  [["1", "2"], /2 cells for 1 field/],
])("the row %j is refused with its place", async (row, message) => {
  inFolder({ "t.txt": "x" });
  defineFormat({
    name: "bad",
    async *read() {
      yield* [["a"], row];
    },
  });
  const failure = { file: "t.txt", line: 2, message: expect.stringMatching(message) };
  await expect(read("t.txt", { from: "bad" }).toArray()).rejects.toMatchObject(failure);
});

test("an error in write is the cause, and leaves no file", async () => {
  inFolder({});
  const cause = new Error("too far");
  defineFormat({
    name: "bad",
    async *write() {
      yield "start";
      throw cause;
    },
  });
  const error = await write("t.out", [{ a: 1 }], { to: "bad" }).catch((thrown) => thrown);
  expect([error.message, error.cause, readdirSync(".")]).toEqual(["cannot write the format bad: too far", cause, []]);
});

test("a plug-in adds a format to the command line", async () => {
  const plugin =
    'export default { name: "bars", extensions: [".bars"], async *write(rows) {' +
    ' for await (const row of rows) yield row.join("|") + ";"; } };';
  inFolder({ "p.mjs": plugin, "t.csv": "a,b\n1,2\n" });
  await csvu(["--plugin", "p.mjs", "convert", "t.csv", "-o", "t.bars"]);
  expect(existsSync("t.bars") && readFileSync("t.bars", "utf8")).toBe("a|b;1|2;");
});
