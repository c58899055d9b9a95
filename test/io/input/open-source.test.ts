import { chmodSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, startCsvu } from "../../support/csvu.js";
import { read } from "../../support/files.js";
import { serve } from "../../support/server.js";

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

  test.each([
    ["cut short", ZIPPED.subarray(0, -4)],
    ["followed by text", Buffer.concat([ZIPPED, Buffer.from("3,4\n")])],
  ])("%s is an error", async (_, bytes) => {
    expect(await csvu(["csv"], bytes)).toMatchObject(failure("gzip data is damaged"));
  });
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
  function withClipboard(args) {
    const xsel = '#!/bin/sh\nif [ "$2" = --input ]; then cat >board; else cat board; fi\n';
    const folder = inFolder({ xsel, board: "a\tb\né\t2\n" });
    chmodSync("xsel", 0o755);
    return startCsvu(args, { env: { PATH: `${folder}:${process.env.PATH}` } }).done;
  }

  test("is read and written", async () => {
    expect(await withClipboard(["csv", "clipboard:", "-o", "clipboard:"])).toMatchObject({ exit: 0, stdout: "" });
    expect(read("board")).toBe(TABLE);
  });

  test("takes no bytes that it would garble", async () => {
    const result = await withClipboard(["csv", "clipboard:", "-o", "clipboard:", "--output-encoding", "latin1"]);
    expect(result).toMatchObject(failure("only UTF-8"));
    expect(read("board")).toBe("a\tb\né\t2\n");
  });
});
