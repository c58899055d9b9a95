import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { readZip, zipBytes } from "../../../src/support/zip/index.js";

test("buffered and streamed members read back, also with another library", async () => {
  const bytes = await zipBytes([
    { name: "mimetype", content: Buffer.from("text/plain"), stored: true },
    { name: "é.xml", content: ["a", "", "ü"] },
    { name: "2", content: Buffer.from("b".repeat(99)), stored: false },
    { name: "empty/", content: Buffer.alloc(0), stored: false },
  ]);
  const expected = { mimetype: "text/plain", "é.xml": "aü", 2: "b".repeat(99), "empty/": "" };
  const texts = (pairs: [string, Uint8Array][]) =>
    Object.fromEntries(pairs.map(([name, content]) => [name, Buffer.from(content).toString()]));
  expect(texts(Object.entries(unzipSync(bytes)))).toEqual(expected);
  expect(texts(readZip(bytes, "a.zip", 1000).map((entry) => [entry.name, entry.read()]))).toEqual(expected);
  // Programs recognise OpenDocument by these bytes, with the size in the header.
  expect([bytes.toString("latin1", 30, 48), bytes.readUInt32LE(22)]).toEqual(["mimetypetext/plain", 10]);
});
