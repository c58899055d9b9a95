import { readdirSync } from "node:fs";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { CsvuError, defineCommand, option, transform } from "../../src/index.js";
import { inFolder } from "../helpers/csvu.js";

async function through(steps, input, options = {}) {
  const stream = transform(steps, options);
  const output = await pipeline(Readable.from([input].flat()), stream, text);
  return { output, status: stream.status };
}

const own = (rows) =>
  defineCommand({
    name: "own",
    summary: "A test",
    start({ header, out }) {
      out.header(header.names);
      return { rows: (batch) => rows(batch, out) };
    },
  });

const MANY = "1,abcdefghijklmnopqrstuvwxyz\n".repeat(4000);

test("chains steps, with the reading and writing flags", async () => {
  const steps = [["search", { args: ["n>1"] }], ["sort-rows", { byField: ["-n"] }], ["convert"]];
  const result = await through(steps, ["n|s\n1|a\n2", "|b\n3|c\n"], { sepChar: "|", outputSepChar: ";" });
  expect(result).toEqual({ output: "n;s\n3;c\n2;b\n", status: 0 });
});

test("takes the short names, with their first arguments or their options", async () => {
  const steps = [["filter", { args: ["$n > 1"] }], ["select", { args: ["s,n"] }], ["cut", { field: ["s"] }], ["dedup"]];
  expect((await through(steps, "n,s\n1,a\n2,b\n3,b\n")).output).toBe("s\nb\n");
  expect((await through(steps, "n,s\n2,b\n", { to: "table" })).output).toBe("s\n-\nb\n");
});

test("the stream is the first input, and args name the others", async () => {
  inFolder({ "b.csv": "n\n2\n" });
  expect((await through([["concat", { args: ["b.csv"] }]], "n\n1\n")).output).toBe("n\n1\n2\n");
  expect((await through([["concat", { args: ["b.csv", "-"] }]], "n\n1\n")).output).toBe("n\n2\n1\n");
});

test("a failed check gives status 1, and its reason as a note", async () => {
  const notes = [];
  const { status } = await through([["check-rows"]], "a,b\n1,2\n3,4\n5\n", { onNote: (note) => notes.push(note) });
  expect(status).toBe(1);
  expect(notes.join()).toContain("1 cell for 2 fields");
});

test.each([
  [[["haed"]], {}, /did you mean.*head/],
  [[["head", { numRow: 1 }]], {}, /numRows/],
  [[["head", { numRows: "many" }]], {}, /whole number/],
  [[["search"]], {}, /is missing/],
  [[["link"]], {}, /no command/],
  [["head"], {}, /a step is not/],
  [[], {}, /no steps/],
  [[["head"]], { inplace: true }, /no option "inplace"/],
])("refuses %j %j", async (steps, options, message) => {
  await expect(through(steps, "a\n1\n", options)).rejects.toMatchObject({
    code: "usage",
    message: expect.stringMatching(message),
  });
});

test("a fault in the input has its line", async () => {
  await expect(through([["convert"]], 'a,b\n1,2\n3,"open\n')).rejects.toMatchObject({
    code: "parse",
    file: undefined,
    line: 3,
  });
});

test("a command that stops reading early lets the pipeline finish", async () => {
  const { output } = await through([["head", { numRows: 1 }]], ["n,s\n", ...Array(30).fill(MANY)]);
  expect(output).toBe("n,s\n1,abcdefghijklmnopqrstuvwxyz\n");
});

test("stops taking input while nobody reads, and goes on afterwards", async () => {
  let given = 0;
  function* chunks() {
    yield "n,s\n";
    for (; given < 200; given++) yield MANY;
  }
  const stream = Readable.from(chunks(), { highWaterMark: 1 }).pipe(transform([["convert"]]));
  while (stream.readableLength === 0) await sleep(5);
  await sleep(150);
  expect(given).toBeLessThan(50);
  expect((await text(stream)).length).toBe(4 + 200 * MANY.length);
});

test("destroying it ends the run and leaves no file", async () => {
  inFolder();
  const stream = transform([["convert"]], { outputFilename: "out.csv" });
  await new Promise((resolve) => stream.write(`n,s\n${MANY}`, resolve));
  await new Promise((resolve) => stream.destroy().on("close", resolve));
  expect(readdirSync(".")).toEqual([]);
  expect(stream.status).toBeUndefined();
});

test("your own command gets its options, and may write arrays at the end", async () => {
  const longest = defineCommand({
    name: "longest",
    summary: "A test",
    options: { field: option.fields(), add: option.number({ default: 10 }), title: option.text(), loud: option.flag() },
    start({ options, header, out }) {
      expect(options).toEqual({ field: ["S"], add: 10, title: undefined, loud: false });
      const at = header.indexOf(options.field[0]);
      let most = 0;
      out.header(["most"]);
      return {
        rows(batch) {
          for (const row of batch) most = Math.max(most, row.text(at).length);
        },
        end: async () => out.row([String(most + options.add)]),
      };
    },
  });
  expect((await through([[longest, { field: ["S"] }], ["head"]], "n,s\n1,abc\n2,a\n")).output).toBe("most\n13\n");
});

test("a CsvuError in your own command gets the line, and any other passes through", async () => {
  const throwing = (error) =>
    own((batch) => {
      for (const row of batch) if (row.text(0) === "2") throw error;
    });
  await expect(through([[throwing(new CsvuError("no"))]], "n\n1\n2\n")).rejects.toMatchObject({ line: 3 });
  const mine = new RangeError("mine");
  await expect(through([[throwing(mine)]], "n\n1\n2\n")).rejects.toBe(mine);
});

test.each([
  ["a number as a cell", (row) => row.set(0, 5), /must be a string/],
  ["a name as an index", (row) => row.text("n"), /not an index/],
  ["an index past the end", (row) => row.text(1), /no cell 1/],
  ["an object as a row", (_, out) => out.row({ n: "1" }), /array of strings/],
  ["too many cells", (_, out) => out.row(["1", "2"]), /2 cells for 1/],
])("your own command is told of %s", async (_, misuse, message) => {
  const command = own((batch, out) => [...batch].forEach((row) => misuse(row, out)));
  await expect(through([[command]], "n\n1\n")).rejects.toThrow(message);
});

test("a row that is kept past its batch is refused", async () => {
  let kept;
  await through([[own((batch) => ([kept] = batch))]], "n\n1\n");
  expect(() => kept.text(0)).toThrow("after its batch");
});

test.each([
  [{ name: "two words" }, /cannot be called/],
  [{ summary: undefined }, /no summary/],
  [{ options: { n: 5 } }, /not declared/],
  [{ options: { args: option.text() } }, /reserved/],
  [{ options: { "by-field": option.text() } }, /camelCase/],
  [{ options: { n: option.number({ default: "5" }) } }, /wrong type/],
  [{ options: { n: option.number({ short: "-n" }) } }, /one letter/],
])("defineCommand refuses %j", (fault, message) => {
  expect(() => defineCommand({ ...own(() => {}), ...fault })).toThrow(message);
});

test.each(["a\nx\ny\n", 'a\nx\n"open'])("what onNote throws passes through, and leaves no file (%j)", async (input) => {
  inFolder();
  const mine = new Error("mine");
  const onNote = vi.fn(() => {
    throw mine;
  });
  const steps = [["check-cell-values", { field: ["a"], withRegex: "^1$" }]];
  await expect(through(steps, input, { onNote, outputFilename: "out.txt" })).rejects.toBe(mine);
  expect([readdirSync("."), onNote.mock.calls.length]).toEqual([[], 1]);
});

test("a frozen error passes through, and the cause of a fault in code keeps its class", async () => {
  const frozen = Object.freeze(new CsvuError("no", { file: "x", line: 1 }));
  await expect(through([[own(() => Promise.reject(frozen))]], "n\n1\n")).rejects.toBe(frozen);
  const error = await through([["grep", { eval: "null.x" }]], "n\n1\n").catch((error) => error);
  expect(error.cause).toBeInstanceOf(TypeError);
});
