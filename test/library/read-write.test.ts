import { readdirSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { download, read, stringify, write } from "../../src/index.js";
import { inFolder } from "../helpers/csvu.js";

test("rows come back as written, in several reads at once", async () => {
  inFolder();
  const rows = Array.from({ length: 9000 }, (_, n) => ({ n: `${n}`, text: ["plain", 'a "b"', "é\n€", ""][n % 4] }));
  await write("a.csv", rows);
  expect(await Promise.all([read("a.csv").toArray(), read("a.csv").toArray()])).toEqual([rows, rows]);
  await expect(write("a.csv", rows)).rejects.toMatchObject({ code: "conflict" });
});

test("any name is a plain name, and declared types convert", async () => {
  const [record] = await read({ text: "__proto__,n:int,n\nx,,2\n" }, { typedHeader: true, lineField: "at" }).toArray();
  expect(JSON.stringify(record)).toBe('{"__proto__":"x","n":null,"n_2":"2","at":2}');
});

test("a stream gives its fields and then its records, and closes on break", async () => {
  const stream = Readable.from(Array(100).fill("a,b\n".repeat(9000)));
  const records = read(stream);
  expect(await records.fields()).toEqual(["a", "b"]);
  for await (const record of records) if (record.a === "a") break;
  expect(stream.destroyed).toBe(true);
  await expect(records.toArray()).rejects.toMatchObject({ code: "usage" });
});

test("failures have a code, and a callback's passes through", async () => {
  const source = { text: "a\n1\n1\n" };
  await expect(read(source).toMap("a")).rejects.toMatchObject({ code: "conflict", line: 3 });
  await expect(read(source, { sepchar: ";" } as object).toArray()).rejects.toMatchObject({ code: "usage" });
  await expect(read(source, { mutators: { a: () => BigInt("x") } }).toArray()).rejects.toThrow(SyntaxError);
  await expect(stringify([{ a: 1 }, { b: 1 }])).rejects.toMatchObject({ code: "field" });
});

test("a download streams endless rows, with formulas escaped", async () => {
  function* endless() {
    for (;;) yield ["=x"];
  }
  const reader = download(endless()).body!.getReader();
  expect(Buffer.from((await reader.read()).value!).toString("utf8", 0, 4)).toBe("'=x\n");
  await reader.cancel();
});

test("a download that is cancelled closes its rows, though it has written nothing yet", async () => {
  let reader;
  const closed = new Promise((resolve) => {
    function* endless(taken = 0) {
      try {
        for (; ; yield ["x"]) if (++taken === 100) void reader.cancel();
      } finally {
        resolve(taken);
      }
    }
    reader = download(endless(), { filename: "a.xlsx" }).body!.getReader();
    void reader.read();
  });
  expect(await closed).toBe(100);
});

test("a row that cannot be written is an error even if no other comes", async () => {
  inFolder();
  async function* stalling() {
    yield { a: "漢" };
    await new Promise(() => {});
  }
  await expect(write("a.csv", stalling(), { outputEncoding: "latin1" })).rejects.toThrow("漢");
  expect(readdirSync(".")).toEqual([]);
});

test("a program's numbers have a decimal point, whatever the texts beside them have", async () => {
  inFolder();
  await write("a.parquet", [
    { n: null, text: "0,5" },
    { n: 1.125, text: "1,5" },
    { n: 2.125, text: "2,5" },
  ]);
  expect((await read("a.parquet").toArray()).slice(1).map(({ n }) => n)).toEqual(["1.125", "2.125"]);
});

test("a sheet is written and read by its name after the file's", async () => {
  inFolder();
  await write("book.xlsx:A", [{ a: 1 }]);
  await write("book.xlsx:B", [{ b: 2 }]);
  expect(await read("book.xlsx:B").toArray()).toEqual([{ b: "2" }]);
});
