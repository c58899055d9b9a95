import { chmodSync, truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openFile } from "../../../src/io/input/open-source.js";
import { csvu, inFolder, startCsvu } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";
import { serve } from "../../helpers/server.js";

const TABLE = "a,b\né,2\n";
const ZIPPED = gzipSync(TABLE);
const failure = (message) => ({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });

describe("gzip", () => {
  test("is known by content, however the bytes arrive", async () => {
    expect(
      (
        await csvu(
          ["csv"],
          [...ZIPPED].map((byte) => Buffer.of(byte)),
        )
      ).stdout,
    ).toBe(TABLE);
  });

  test("may have several members", async () => {
    expect((await csvu(["csv"], [ZIPPED, gzipSync("3,4\n")])).stdout).toBe(`${TABLE}3,4\n`);
  });

  test.each([1, 7, 1e6])("is read on after NUL padding, in chunks of %i bytes", async (size) => {
    const bytes = Buffer.concat([ZIPPED, Buffer.alloc(20), gzipSync("3,4\n"), Buffer.alloc(3)]);
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
      bytes.subarray(n * size, (n + 1) * size),
    );
    expect(await csvu(["csv"], chunks)).toMatchObject({ exit: 0, stdout: `${TABLE}3,4\n` });
  });

  test("keeps a member after padding through an edit", async () => {
    inFolder({ "t.csv.gz": Buffer.concat([ZIPPED, Buffer.alloc(512), gzipSync("3,4\n")]) });
    await csvu(["delete", "--where", "b=2", "--inplace", "t.csv.gz"]);
    expect((await csvu(["csv", "t.csv.gz"])).stdout).toBe("a,b\n3,4\n");
  });

  test.each([
    ["followed by padding and text", Buffer.concat([ZIPPED, Buffer.from("\0\x003,4\n")])],
    ["followed by padding and one byte", Buffer.concat([ZIPPED, Buffer.from("\0x")])],
    ["followed by one byte", Buffer.concat([ZIPPED, Buffer.from("x")])],
    ["cut short", ZIPPED.subarray(0, -4)],
    ["followed by text", Buffer.concat([ZIPPED, Buffer.from("3,4\n")])],
  ])("%s is an error", async (_, bytes) => {
    expect(await csvu(["csv"], bytes)).toMatchObject(failure("gzip data is damaged"));
  });
});

describe("a file that shrinks while it is read", () => {
  test.each([true, false])("is an error (blocking: %s)", async (blocking) => {
    inFolder({ "t.csv": TABLE.repeat(50_000) });
    const source = await openFile("t.csv", blocking);
    await source.next();
    truncateSync("t.csv", 200_000);
    await expect(source.readAll()).rejects.toThrow("became shorter");
    await source.close();
  });
});

test.each(["windows-1250", "ascii", "shift_jis"])("U+FFFD is not written as %s", async (encoding) => {
  expect(await csvu(["csv", "--output-encoding", encoding], "a\n\ufffd\n")).toMatchObject(failure("has no"));
});

describe("a URL", () => {
  test("is followed through a redirect and unzipped", async () => {
    const url = await serve((request, response) =>
      request.url === "/moved" ? response.end(ZIPPED) : response.writeHead(302, { location: "/moved" }).end(),
    );
    expect(await csvu(["csv", `${url}/t.csv?as=x.pdf`])).toMatchObject({ exit: 0, stdout: TABLE });
  });

  test("that is not found is an error, not a table", async () => {
    const url = await serve((_, response) => response.writeHead(404).end(TABLE));
    expect(await csvu(["csv", url])).toMatchObject(failure("404"));
  });

  test("that breaks off is an error", async () => {
    const url = await serve((_, response) =>
      response.writeHead(200, { "content-length": 999 }).write(TABLE, () => response.destroy()),
    );
    expect(await csvu(["csv", url])).toMatchObject(failure("cannot download"));
  });
});

describe.runIf(process.platform === "linux")("the clipboard", () => {
  function withClipboard(args, board = "a\tb\né\t2\n") {
    const xsel = '#!/bin/sh\nif [ "$2" = --input ]; then cat >board; else cat board; fi\n';
    const folder = inFolder({ xsel, board });
    chmodSync("xsel", 0o755);
    return startCsvu(args, { env: { PATH: `${folder}:${process.env.PATH}` } }).done;
  }

  test("is read and written", async () => {
    expect(await withClipboard(["csv", "clipboard:", "-o", "clipboard:"])).toMatchObject({ exit: 0, stdout: "" });
    expect(read("board")).toBe(TABLE);
  });

  test.each([
    [[], "a,b\n'=1+1,-2\n"],
    [["--no-escape-formulas"], "a,b\n=1+1,-2\n"],
    [["--to", "jsonl"], '{"a":"=1+1","b":-2}\n'],
  ])("gets no live formula unless that is asked for (%j)", async (args, board) => {
    await withClipboard(["csv", "clipboard:", "-o", "clipboard:", ...args], "a,b\n=1+1,-2\n");
    expect(read("board")).toBe(board);
  });

  test.each([
    [[], "'=1+1\n'@SUM(A1)\n'-2+3\n- tea\n---\n-2\n"],
    [["--no-escape-formulas"], "=1+1\n@SUM(A1)\n-2+3\n- tea\n---\n-2\n"],
  ])("gets no live formula in text either (%j)", async (args, board) => {
    const table = "a\n=1+1\n@SUM(A1)\n-2+3\n- tea\n---\n-2\n";
    await withClipboard(["map", "-e", "$a", "clipboard:", "-o", "clipboard:", ...args], table);
    expect(read("board")).toBe(board);
  });

  test("refuses bytes that it would garble", async () => {
    const result = await withClipboard(["csv", "clipboard:", "-o", "clipboard:", "--output-encoding", "latin1"]);
    expect(result).toMatchObject(failure("only UTF-8"));
    expect(read("board")).toBe("a\tb\né\t2\n");
  });
});
