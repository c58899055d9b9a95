import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ROOT, csvu, inFolder } from "../../helpers/csvu.js";
import { runAs } from "../../helpers/legacy.js";

const ours = async (args: string[], stdin?) => (await runAs("csv2latex", args, stdin)).stdout;

test("-v prints the version, in any position", async () => {
  expect(await ours(["-n", "-v"])).toBe((await csvu(["--version"])).stdout);
});

test.each([
  ["a pipe that trickles", [..."%a%:%b: c%\n%1,2%:%3%\n"]],
  ["gzip", gzipSync("'a' 'b: c'\n'1,2' '3'\n")],
  ["a first line that shows nothing", 'a;b: c\n"1,2";3\n'],
])("--guess reads %s", async (_, input) => {
  expect(await ours(["-nzg"], input)).toContain("a&b: c\\\\\n1,2&3\\\\\n");
});

test("--command needs no --nohead", async () => {
  expect(await ours(["--command", "\\x"], "a\n1\n")).toBe("\\x{1}\n");
});

test("refuses an unknown separator", async () => {
  expect(await runAs("csv2latex", ["-s", ";"], "a\n")).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("choose from c, s"),
  });
});

// The name may also be a link to csvu.
const hasOriginal = spawnSync("csv2latex", ["-v"], { encoding: "utf8" }).stdout?.startsWith("csv2latex");

describe.skipIf(!hasOriginal).each(["orders.csv", "customers.csv"])(
  "compared with Debian's csv2latex, on %s",
  (name) => {
    const path = join(ROOT, "fixtures", name);
    const theirs = (args: string[]) => execFileSync("csv2latex", args, { encoding: "utf8", stdio: "pipe" });
    const both = async (flags: string, file = path) => {
      const args = [...flags.split(" ").filter(Boolean), file];
      // The original loses quotes that are doubled inside a quoted cell.
      const mended = theirs(args)
        .replace(/Cup "?Sakura"?/, 'Cup "Sakura"')
        .replace("Bjørns", "Bjørn's");
      return [await ours(args), mended];
    };
    const body = (text: string) => text.slice(text.indexOf("\\begin{document}"));

    test.each(["", "-t", "-t -e", "-x", "-z", "-y", "-l 0", "-l 1 -e", "-l 3", "-l 3 -e", "-p c", "-p r", "-s c"])(
      "gives the same fragment with -n %s",
      async (flags) => {
        const [got, wanted] = await both(`-n ${flags}`);
        expect(got).toBe(wanted);
      },
    );

    test.each(["", "--landscape", "-a", "--font 12", "-f 11"])(
      "gives the same class and body with %j",
      async (flags) => {
        const [got, wanted] = (await both(flags)).map((text) => [text.split("\n")[0], body(text)]);
        expect(got).toEqual(wanted);
      },
    );

    test.each([
      ["-s s", ";", ""],
      ["-s t", "\t", ""],
      ["-s l -b n", ":", ""],
      ["-s p -b q", " ", "'"],
      ["-b d", ",", '"'],
      ["-g", ":", "%"],
    ])("reads the same cells with %s", async (flags, separator, quote) => {
      const dialect = ["--output-sep-char", separator, "--output-quote-char", quote];
      const { stdout } = await csvu(
        ["csv", ...dialect, ...(quote ? ["--output-always-quote"] : [])],
        readFileSync(path),
      );
      inFolder({ "in.txt": stdout });
      const [got, wanted] = await both(`-n ${flags}`, "in.txt");
      expect(got).toContain(name === "orders.csv" ? "&Green tea&" : "&Leeds&");
      expect(got).toBe(wanted);
    });

    test("differs with -c only in how and where it shades", async () => {
      const [got, wanted] = await both("-n -c 0.75");
      expect(got).toContain("\\rowcolor[gray]{0.75} ");
      expect(got.replaceAll("\\rowcolor[gray]{0.75} ", "")).toBe(wanted.replace(/^\\def.*\n|\\colorrow /g, ""));
    });

    test.each([1, 2, 3, 4])("differs with -r %i only in how it restores the size", async (level) => {
      const [got, wanted] = await both(`-n -r ${level}`);
      expect(got).toBe(`\\begingroup\n${wanted.replace(/^.*\{\+.*\n/gm, "")}\\endgroup\n`);
    });
  },
);
