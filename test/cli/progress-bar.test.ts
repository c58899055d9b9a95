import { describe, expect, test } from "vitest";
import { progressLine } from "../../src/cli/progress-bar.js";
import { BIN, inFolder, start } from "../helpers/csvu.js";
import { read } from "../helpers/files.js";
import { canType } from "../helpers/terminal.js";

const MIB = 2 ** 20;

test.each([
  [[{ position: MIB, size: 4 * MIB }], 0, "[#####---------------] 25% of 4.0 MiB read, 3 s"],
  [[{ position: 512, size: undefined }], 2048 * MIB, "0.5 KiB read, 2.0 GiB written, 3 s"],
  [[{ position: 2 * MIB, size: MIB }], 0, "2.0 MiB read, 3 s"],
  [[], MIB, "1.0 MiB written, 3 s"],
])("the line for %j", (inputs, written, line) => {
  expect(progressLine(inputs, written, 3400)).toBe(line);
});

describe.skipIf(!canType("bash"))("in a terminal from `script`", () => {
  const ERASED = "\r\x1b[K";
  const TABLE = `n,text\n${Array.from({ length: 60_000 }, (_, n) => `${n},${"x".repeat(30)}\n`).join("")}`;
  const SLOW_PIPE = "(cat in.csv; sleep 3; echo 1,y) |";
  /** Holds the thread at one row, so that no timer can run. */
  const block = (also = "") =>
    `-e 'if ($n === 20000) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100); ${also} return true' --threads 1`;

  async function screen(line: string, TERM = "xterm") {
    const env = { ...process.env, SHELL: "/bin/sh", TERM, CSVU: BIN };
    return (await start("script", ["-qc", line.replaceAll("csvu", '"$CSVU"'), "/dev/null"], { env }).done).stdout;
  }

  test("a slow run draws a bar, and erases it before anything else is printed", async () => {
    inFolder({ "in.csv": TABLE, "edited.csv": TABLE });
    const [piped, file, inPlace, sorted, failed, logged] = await Promise.all([
      screen(`${SLOW_PIPE} csvu count`),
      screen(`csvu grep ${block()} in.csv > out.csv`),
      screen(`csvu grep ${block()} --inplace edited.csv`),
      screen(`csvu sort-rows --by-field +n in.csv then grep ${block()} -o sorted.csv`),
      screen(`(cat in.csv; sleep 3; echo 1,2,3) | csvu count`),
      screen(`csvu grep ${block('if ($n === 59999) console.error("hello");')} in.csv > /dev/null`),
    ]);
    expect(piped).toMatch(/^(\r2\.\d MiB read, .*\d s\x1b\[K)+\r\x1b\[K60001\r\n$/);
    for (const shown of [file, inPlace]) expect(shown).toMatch(/^\r\[#+-+\] \d\d% of 2\.\d MiB read.*\r\x1b\[K$/s);
    expect(read("out.csv")).toBe(TABLE);
    expect(sorted).toMatch(/100% of 2\.\d MiB read, [\d.]+ .iB written/);
    expect(failed).toContain(`${ERASED}csvu`);
    expect(logged.split(ERASED).at(-1)).toMatch(/^\S*hello\S*\r\n$/);
    expect(logged).toContain("MiB read");
  }, 60_000);

  test("no bar is drawn where it is unwanted or would garble the result", async () => {
    inFolder({ "in.csv": TABLE });
    const [quiet, dumb, redirected, printed, passedOn] = await Promise.all([
      screen(`${SLOW_PIPE} csvu count --quiet`),
      screen(`${SLOW_PIPE} csvu count`, "dumb"),
      screen(`${SLOW_PIPE} csvu count 2> errors`),
      screen(`csvu grep ${block()} in.csv`),
      screen(`csvu grep ${block()} in.csv | cat`),
    ]);
    for (const shown of [quiet, dumb, redirected]) expect(shown).toBe("60001\r\n");
    expect(read("errors")).toBe("");
    // On a busy machine the bar may come and go before the first row.
    for (const shown of [printed, passedOn])
      expect(shown.split(ERASED).at(-1) === TABLE.replaceAll("\n", "\r\n")).toBe(true);
  }, 60_000);
});
