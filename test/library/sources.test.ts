import { once } from "node:events";
import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { CsvuError, read, stringify, write } from "../../src/index.js";
import { inFolder } from "../helpers/csvu.js";
import { serve } from "../helpers/server.js";

const ROWS = Array.from({ length: 20_000 }, (_, n) => ({ n: `n${n}`, text: ["é", 'a "b"', "c\nd"][n % 3] }));

// The one is read and written on this thread, the other on the worker.
describe.each(["csv", "jsonl"])("as %s", (format) => {
  test("a file: URL is a path", async () => {
    inFolder();
    const url = pathToFileURL(`a b#.${format}`);
    await write(url, ROWS);
    expect(readFileSync(`a b#.${format}`, "utf8")).toBe(await stringify(ROWS, { to: format }));
    expect(await read(url).toArray()).toEqual(ROWS);
  });

  test("an http: URL is downloaded, and a refusal names it", async () => {
    const body = await stringify(ROWS, { to: format });
    const site = await serve(({ url }, response) => response.writeHead(url.includes("gone") ? 404 : 200).end(body));
    expect(await read(new URL(`${site}/a.${format}?x=1`)).toArray()).toEqual(ROWS);
    const gone = `${site}/gone.${format}`;
    await expect(read(new URL(gone)).toArray()).rejects.toMatchObject({ code: "io", file: gone });
  });

  test("web streams carry rows both ways, and are released", async () => {
    const { readable, writable } = new TransformStream();
    const reading = read(readable, { from: format }).toArray();
    await write(writable, ROWS, { to: format });
    expect(writable.locked).toBe(false);
    await writable.close();
    expect(await reading).toEqual(ROWS);
  });

  test("a stream that fails is an error with that cause", async () => {
    const cause = new Error("broken");
    const source = new ReadableStream({ pull: (controller) => controller.error(cause) });
    expect(
      (
        await read(source, { from: format })
          .toArray()
          .catch((error) => error)
      ).cause,
    ).toBe(cause);
    const target = new WritableStream({ write: () => Promise.reject(cause) });
    expect((await write(target, ROWS, { to: format }).catch((error) => error)).cause).toBe(cause);
  });

  test("a locked stream is refused", async () => {
    const { readable, writable } = new TransformStream();
    readable.getReader();
    writable.getWriter();
    await expect(read(readable, { from: format }).toArray()).rejects.toMatchObject({ code: "usage" });
    await expect(write(writable, ROWS, { to: format })).rejects.toMatchObject({ code: "usage" });
  });

  test("a row is written while the next is slow to come, and what the rows throw passes through", async () => {
    const target = new PassThrough();
    async function* slow() {
      yield* ROWS.slice(0, 2000);
      await once(target, "data");
      throw "enough";
    }
    await expect(write(target, slow(), { to: format })).rejects.toBe("enough");
  });
});

test("another format's lines, notes and errors are kept", async () => {
  inFolder({
    "a.jsonl": '{"a":1}\n\n{"a":null}\n',
    "b.jsonl": '{"a":1}\n{"a":\n',
    "c.ltsv": Buffer.from("a:caf\xe9 cr\xe8me\n", "latin1"),
  });
  const records = await read("a.jsonl", { lineField: "at", null: "" }).toArray();
  expect(records).toEqual([
    { a: "1", at: 1 },
    { a: null, at: 3 },
  ]);
  const error = await read("b.jsonl")
    .toArray()
    .catch((error) => error);
  expect([error instanceof CsvuError, error.code, error.file, error.line]).toEqual([true, "parse", "b.jsonl", 2]);
  const notes = [];
  await read("c.ltsv", { onNote: (note) => notes.push(note) }).toArray();
  expect(notes).toEqual([expect.stringContaining("Windows-1252")]);
});

test("a system error keeps its cause", async () => {
  inFolder();
  await expect(write("no/such.csv", ROWS)).rejects.toMatchObject({ code: "io", cause: { code: "ENOENT" } });
});
