import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { BIN, csvu, inFolder, start, startCsvu } from "../../helpers/csvu.js";
import { appeared, listing, read } from "../../helpers/files.js";

const TABLE = "a,b\n1,2\n";
const LONG = "a,b\n" + "1,2\n".repeat(100_000);
const inShell = (script) => start("sh", ["-c", script, "sh", process.execPath, BIN]).done;

describe("-o", () => {
  test("an existing file needs -O, and keeps its mode and link", async () => {
    inFolder({ "old.csv": "old" });
    fs.chmodSync("old.csv", 0o640);
    fs.symlinkSync("old.csv", "link.csv");
    expect(await csvu(["csv", "-o", "link.csv"], TABLE)).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining("-O"),
    });
    expect(read("old.csv")).toBe("old");
    await csvu(["csv", "-O", "-o", "link.csv"], TABLE);
    expect([read("old.csv"), fs.readlinkSync("link.csv"), fs.statSync("old.csv").mode & 0o777]).toEqual([
      TABLE,
      "old.csv",
      0o640,
    ]);
  });

  test("the extension picks the format, in any case", async () => {
    inFolder();
    await csvu(["csv", "-o", "out.TSV.GZ"], LONG);
    expect(gunzipSync(fs.readFileSync("out.TSV.GZ")).toString()).toBe(LONG.replaceAll(",", "\t"));
  });

  test("onto the input is safe", async () => {
    inFolder({ "t.csv": LONG });
    await csvu(["csv", "t.csv", "-O", "-o", "t.csv", "--output-crlf"]);
    expect(read("t.csv")).toBe(LONG.replaceAll("\n", "\r\n"));
  });

  test.each([
    ["a late error", `${LONG}1,2,3\n`, 2],
    ["an input of no bytes", "", 0],
  ])("%s leaves the old file and nothing else", async (_, input, exit) => {
    inFolder({ "out.csv": "old" });
    expect((await csvu(["csv", "-O", "-o", "out.csv"], input)).exit).toBe(exit);
    expect([listing(), read("out.csv")]).toEqual([["out.csv"], "old"]);
  });

  test.each([
    ["missing/out.csv", "no such file or folder"],
    [".", "this is a folder"],
  ])("%s is refused", async (path, message) => {
    inFolder();
    expect(await csvu(["csv", "-O", "-o", path], TABLE)).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining(message),
    });
    expect(listing()).toEqual([]);
  });

  test("a FIFO is written directly, and can be read", async () => {
    inFolder();
    execFileSync("mkfifo", ["pipe"]);
    // Both ends are processes: a write that blocked this one would keep it from draining the reader's output.
    const [reader, writer] = [startCsvu(["csv", "pipe"]), startCsvu(["csv", "-o", "pipe"])];
    writer.child.stdin.end(LONG);
    expect((await writer.done).exit).toBe(0);
    expect((await reader.done).stdout).toBe(LONG);
    expect(fs.statSync("pipe").isFIFO()).toBe(true);
  });
});

describe("a real process", () => {
  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("%s leaves the old file", async (signal) => {
    inFolder({ "out.csv": "old" });
    const { child, done } = startCsvu(["csv", "-O", "-o", "out.csv"]);
    await new Promise((resolve) => child.stdin.write(LONG, resolve));
    await appeared(/\.tmp$/);
    child.kill(signal);
    expect([(await done).signal, read("out.csv")]).toEqual([signal, "old"]);
    if (signal !== "SIGKILL") expect(listing()).toEqual(["out.csv"]);
  });

  test.each(["-O -o t.csv", "--inplace -b .bak"])("running out of room with %s loses nothing", async (options) => {
    inFolder({ "t.csv": LONG });
    const result = await inShell(`ulimit -f 16; "$@" csv t.csv --output-crlf ${options}`);
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(/^csvu csv: t.csv: .*size limit.*\n$/) });
    expect([listing(), read("t.csv")]).toEqual([["t.csv"], LONG]);
  });

  test("running out of room while a workbook is edited loses nothing", async () => {
    inFolder();
    await csvu(["csv", "-o", "t.xlsx"], "a,b\n" + "1,2\n".repeat(3000));
    const old = fs.readFileSync("t.xlsx");
    const result = await inShell('ulimit -f 16; "$@" set --data-row 1 -f a=7 t.xlsx --inplace -b .bak');
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(/^csvu set: t.xlsx: .*size limit.*\n$/) });
    expect([listing(), fs.readFileSync("t.xlsx").equals(old)]).toEqual([["t.xlsx"], true]);
  });

  test.runIf(fs.existsSync("/dev/full"))("a full stdout is an error", async () => {
    inFolder({ "t.csv": TABLE });
    expect(await inShell('"$@" csv t.csv >/dev/full')).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining("disk is full"),
    });
  });

  test("appending to the input copies it once", async () => {
    inFolder({ "t.csv": LONG });
    expect((await inShell('ulimit -f 8000; "$@" csv t.csv >>t.csv')).exit).toBe(0);
    expect(read("t.csv")).toBe(LONG + LONG);
  });

  test("it ends quietly when the reader goes away", async () => {
    inFolder({ "t.csv": LONG });
    const result = await inShell('{ "$@" csv t.csv; echo "exit $?" >&2; } | head -n 1');
    expect(result).toMatchObject({ stdout: "a,b\n", stderr: "exit 0\n" });
  });
});
