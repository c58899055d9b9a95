import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { zipSync } from "fflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import { csvu, inFolder, lines } from "../../../helpers/csvu.js";
import { zip } from "../../../helpers/office.js";

const hasCalc = existsSync("/usr/lib/libreoffice/program/libsclo.so");
/** The sheet Stock has a text code, a date and a formula. The second sheet is Rates. */
const XLS = readFileSync(new URL("stock.xls", import.meta.url));

function ods(cells: string) {
  const mimetype = "application/vnd.oasis.opendocument.spreadsheet";
  const spaces = ["office", "table", "text", "of", "manifest"]
    .map((name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:${name === "of" ? "1.2" : "1.0"}"`)
    .join(" ");
  const table = `<table:table><table:table-column table:number-columns-repeated="4"/><table:table-row>${cells}</table:table-row></table:table>`;
  const entry = (path: string, type: string) =>
    `<manifest:file-entry manifest:full-path="${path}" manifest:media-type="${type}"/>`;
  const parts = {
    mimetype,
    "content.xml": `<office:document-content ${spaces}><office:body><office:spreadsheet>${table}</office:spreadsheet></office:body></office:document-content>`,
    "META-INF/manifest.xml": `<manifest:manifest ${spaces}>${entry("/", mimetype)}${entry("content.xml", "text/xml")}</manifest:manifest>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, Buffer.from(text)])), {
    level: 0,
  });
}

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["cut.xls", XLS.subarray(0, XLS.length - 1024), /damaged: a part of the file is missing/],
  ["junk.xls", Buffer.from([1, 2, 3]), /not a workbook/],
  ["long.ods", ods(`<table:table-cell><text:p>${"x".repeat(32768)}</text:p></table:table-cell>`), /would cut/],
  ["empty.ods", "", /not a workbook/],
  ["cut.ods", zip({ mimetype: "x", "content.xml": "<a/>" }).subarray(0, 90), /damaged/],
])("refuses %s", async (name, bytes, message) => {
  inFolder({ [name]: bytes });
  expect(await csvu(["convert", name])).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
});

test("refuses to write or edit one", async () => {
  inFolder({ "a.xls": XLS, "a.csv": "a\n1\n" });
  expect((await csvu(["convert", "a.xls", "--inplace"])).stderr).toMatch(/-o/);
  for (const name of ["b.xls", "b.ods", "a.xls:New"])
    expect((await csvu(["convert", "a.csv", "-o", name])).stderr).toMatch(/\.xlsx/);
  expect(readFileSync("a.xls")).toEqual(XLS);
});

test.runIf(process.platform === "linux" && !existsSync("/snap/bin/libreoffice"))("says what to install", async () => {
  inFolder({ "a.ods": zip({ mimetype: "x", "content.xml": "<a/>" }) });
  vi.stubEnv("PATH", "");
  expect((await csvu(["convert", "a.ods"])).stderr).toMatch(/install LibreOffice/);
});

describe.skipIf(!hasCalc)("with LibreOffice", () => {
  test("reads the sheets of an .xls, and leaves no file behind", { timeout: 60_000 }, async () => {
    inFolder({ "a.xls": XLS });
    mkdirSync("tmp");
    vi.stubEnv("TMPDIR", resolve("tmp"));
    expect((await csvu(["convert", "a.xls"])).stdout).toBe(
      lines("item,code,since,qty,twice", "tea,007,2024-01-31,3,6"),
    );
    expect((await csvu(["convert", "a.xls:Rates"])).stdout).toBe(lines("cur,rate", "NOK,11.5"));
    expect((await csvu(["convert", "--sheet", "2"], XLS)).stdout).toBe(lines("cur,rate", "NOK,11.5"));
    expect(readdirSync("tmp")).toEqual([]);
  });

  test("reads the values that an .ods stores", { timeout: 60_000 }, async () => {
    const cells = [
      'office:value-type="float" office:value="99" table:formula="of:=1+1"',
      'office:value-type="float" office:value="1234567890123456"',
      'office:value-type="date" office:date-value="1900-01-01"',
      'office:value-type="date" office:date-value="2024-01-31T08:30:00"',
    ];
    const book = ods(
      cells.map((cell) => `<table:table-cell ${cell}><text:p>shown</text:p></table:table-cell>`).join(""),
    );
    expect((await csvu(["convert", "--no-header"], book)).stdout).toBe(
      "99,1234567890123456,1900-01-01,2024-01-31T08:30:00\n",
    );
  });
});
