// What cannot be kept within --memory is refused in plain words.
import { expect, test } from "vitest";
import { explainLimit } from "../../src/run/engine-limits.js";
import { csvu, csvuBytes, lines } from "../helpers/csvu.js";

const numbered = (count) => `k,v\n${Array.from({ length: count }, (_, at) => `${at},1\n`).join("")}`;

test("implode stops at the line where a cell passes 256 MiB", async () => {
  const input = `v\n${"a\n".repeat(300)}`;
  expect(await csvu(["implode", "-f", "v", "--sep", "+".repeat(2 ** 20)], input)).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/^csvu implode: stdin:258: .*"v" pass 256 MiB, the limit/),
  });
});

test("to-html stops at the row that passes 10,000,000 cells", async () => {
  const names = Array.from({ length: 10_000 }, (_, at) => `f${at}`);
  const result = await csvu(["to-html"], `${names.join()}\n${`x${",".repeat(9999)}\n`.repeat(1001)}`);
  expect(result).toMatchObject({ exit: 2, stdout: "", stderr: expect.stringMatching(/stdin:1002: .*10000000 cells/) });
});

test("pivot stops at the first new field too many", async () => {
  const result = await csvu(["pivot", "--column", "k", "-f", "v"], numbered(1_000_001));
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(/stdin:1000002: .*over 1000000 values/) });
});

test("transpose stops at 10,000,000 rows", async () => {
  const result = await csvu(["transpose"], "a\n".repeat(10_000_001));
  expect(result).toMatchObject({ exit: 2, stdout: "", stderr: expect.stringMatching(/stdin:10000001: .*the limit/) });
});

test("intrange stops at the first run too many", async () => {
  const input = `n\n${Array.from({ length: 2_000_001 }, (_, at) => 2 * at).join("\n")}\n`;
  const result = await csvu(["intrange"], input);
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(/stdin:2000002: .*over 2000000 runs/) });
});

test("a PNG has a limit on its separate dots", async () => {
  // Eight series each fill a grid of 200 by 100 dots.
  const rows = Array.from(
    { length: 160_000 },
    (_, at) => `${at % 200},${Math.floor(at / 200) % 100},g${Math.floor(at / 20_000)}`,
  );
  const args = ["plot", "scatter", "-x", "x", "-y", "y", "-g", "g", "--to", "png"];
  const { exit, stderr } = await csvu(args, `x,y,g\n${rows.join("\n")}\n`);
  expect({ exit, stderr }).toEqual({ exit: 2, stderr: expect.stringContaining("the limit is 150000") });
});

test("a Parquet file with too many fields is refused, and is read with the --memory that the error names", async () => {
  const names = Array.from({ length: 1020 }, (_, at) => `f${at}`).join();
  const { stdout: file } = await csvuBytes(["convert", "--to", "parquet"], lines(names, names.replaceAll("f", "v")));
  const count = (memory) => csvu(["count", "--from", "parquet", "--memory", memory], file);
  expect(await count("1M")).toMatchObject({ exit: 2, stderr: expect.stringMatching(/1020 fields.*give --memory 2M/) });
  expect(await count("2M")).toMatchObject({ exit: 0, stdout: "1\n" });
});

test("implode and list join more cells than they take at a time", async () => {
  const cells = Array.from({ length: 8193 }, (_, at) => String(at));
  const input = lines("v", ...cells);
  expect((await csvu(["implode", "-f", "v"], input)).stdout).toBe(lines("v", `"${cells.join(";")}"`));
  expect((await csvu(["groupby", "-a", "v=list:v"], input)).stdout).toBe(lines("v", `"${cells.join(";")}"`));
});

test("plot stops at the first bar too many, and has no limit on points in text", async () => {
  const input = numbered(100_001);
  const bars = await csvu(["plot", "bar", "-x", "k", "-y", "v"], input);
  expect(bars).toMatchObject({ exit: 2, stderr: expect.stringMatching(/stdin:100002: .*the limit is 100000/) });
  expect(await csvu(["plot", "scatter", "-x", "k", "-y", "v"], input)).toMatchObject({ exit: 0, stderr: "" });
});

test("plot draws the same lines from a temporary file", async () => {
  const rows = Array.from({ length: 900 }, (_, at) => `${(at * 37) % 901},${at % 13},g${at % 3}`);
  const args = ["plot", "line", "-x", "x", "-y", "y", "-g", "g", "--to", "svg"];
  const { stdout } = await csvu([...args, "--memory", "1"], lines("x,y,g", ...rows));
  const inOrder = [0, 1, 2].flatMap((group) =>
    rows.filter((row) => row.endsWith(`g${group}`)).sort((a, b) => parseInt(a) - parseInt(b)),
  );
  expect(stdout.match(/<circle/g)).toHaveLength(900);
  expect(stdout).toBe((await csvu(args, lines("x,y,g", ...inOrder))).stdout);
});

test.each(["512M", "1"])("stats of a wide table is that of its parts, with --memory %s", async (memory) => {
  const names = Array.from({ length: 140 }, (_, at) => `f${at}`);
  const cell = (row, at) => [row * at, `2024-01-0${row}`, row === 2 ? "" : "x", row === 3 ? "n/k" : row][at % 4];
  const input = lines(names.join(), ...[1, 2, 3, 4].map((row) => names.map((_, at) => cell(row, at)).join()));
  const part = (some) => csvu(["stats", ...some.flatMap((name) => ["-f", name])], input);
  const [left, right] = [await part(names.slice(0, 70)), await part(names.slice(70))];
  const whole = await csvu(["stats", "--memory", memory], input);
  expect(whole.stdout).toBe(left.stdout + right.stdout.replace(/.*\n/, ""));
  expect(whole.stderr).toContain('stdin:4: note: field "f139" is taken as text');
});

test("a text that JavaScript cannot hold is a refusal, and other faults stay as they are", () => {
  const thrownBy = (code) => {
    try {
      code();
    } catch (error) {
      return error;
    }
  };
  expect(explainLimit(thrownBy(() => "x".repeat(2 ** 30)))).toMatchObject({
    name: "CsvuError",
    message: expect.stringContaining("512 MiB"),
  });
  const other = thrownBy(() => (1).toFixed(200));
  expect(explainLimit(other)).toBe(other);
});
