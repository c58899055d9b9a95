import { parse } from "csv-parse/sync";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { anyStyle, awkwardText, plainText, savedFile, type Style } from "../../helpers/saved-file.js";

const RUNS = 15;

/** These are read with no hint of their dialect. */
const EVERYDAY: [string, Style, string[]?][] = [
  [
    "UTF-16 with semicolons, CRLF and a title",
    { encoding: "utf-16le", bom: true, separator: ";", lineEnds: ["\r\n"], above: ["Umsätze"] },
  ],
  ["Windows-1252", { encoding: "windows-1252", separator: ";" }, ["--encoding", "windows-1252"]],
  ["a BOM, tabs and mixed line ends", { bom: true, separator: "\t", lineEnds: ["\n", "\r\n", "\r"] }],
  ["a sep= line", { separator: "|", above: ["sep=|"] }],
  ["padding", { padding: " " }],
  ["a code fence", { above: ["```csv"], below: ["```", "Anything else?"] }],
  ["comments", { above: ["# made, by hand"], between: ['# a "remark'], below: ["# end"] }, ["--comment-char", "#"]],
  ["blank lines and bare separators", { between: ["", "  ", ",,"], below: [",,", ""] }],
  ["a footer", { below: ['3 rows, "unchecked'] }, ["--skip-footer", "1"]],
];

const KINDS = [
  ...EVERYDAY.map(([name, style, args = []]) => ({
    name,
    runs: RUNS,
    make: (random) => ({ ...savedFile(random, style, { cellText: random.pick([plainText, awkwardText]) }), args }),
  })),
  {
    name: "any dialect that options name",
    runs: 6 * RUNS,
    make(random) {
      const file = savedFile(random, anyStyle(random), { width: 1 + random.below(4), long: random.oneIn(20) });
      return { ...file, args: file.hints };
    },
  },
];

const setCell = (row, field, code) => [
  "munge-field",
  "-f",
  String(field + 1),
  "-e",
  `data_rownum === ${row} ? ${code} : $_`,
];

describe.each(KINDS)("$name", ({ make, runs }) => {
  test("an edit that changes nothing leaves the file untouched", async () => {
    inFolder();
    for (let seed = 0; seed < runs; seed++) {
      const random = new SeededRandom(seed);
      const { bytes, args } = make(random);
      writeFileSync("t.csv", bytes);
      const { ino } = statSync("t.csv");
      const command = random.pick([
        ["csv"],
        setCell(1, 0, "`${$_}`"),
        ["sort-rows", "--by-code", "0 * cmp($a[0], $b[0])"],
      ]);
      expect(await csvu([...command, ...args, "--inplace", "t.csv"]), `seed ${seed}`).toMatchObject({ exit: 0 });
      expect([readFileSync("t.csv").equals(bytes), statSync("t.csv").ino], `seed ${seed}`).toEqual([true, ino]);
    }
  });

  test("an edit of one cell changes its bytes and no others", async () => {
    inFolder();
    for (let seed = 0; seed < runs; seed++) {
      const random = new SeededRandom(seed);
      const { bytes, args, table, spans, text, style, encode } = make(random);
      const [row, field] = [1 + random.below(table.length - 1), random.below(table[0].length)];
      const { start, end } = spans[row][field];
      const isQuoted = style.quote !== "" && text[start] === style.quote;
      const value = style.quote && random.oneIn(2) ? awkwardText(random, style.encoding) : "nëu";
      writeFileSync("t.csv", bytes);
      const result = await csvu([...setCell(row, field, JSON.stringify(value)), ...args, "--inplace", "t.csv"]);
      expect(result, `seed ${seed}`).toMatchObject({ exit: 0 });

      const edited = readFileSync("t.csv");
      const before = encode(text.slice(0, start) + (isQuoted ? style.quote : ""));
      const after = encode(text.slice(end)).subarray(encode("").length);
      const kept = [edited.subarray(0, before.length), edited.subarray(edited.length - after.length)];
      expect(Buffer.concat(kept).equals(Buffer.concat([before, after])), `seed ${seed}`).toBe(true);
      table[row][field] = value;
      expect(parse((await csvu(["csv", ...args, "t.csv"])).stdout), `seed ${seed}`).toEqual(table);
    }
  });
});

test("a computed number takes the file's decimal comma, and the other numbers stay as they are", async () => {
  inFolder();
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new SeededRandom(seed);
    const style = random.pick([{ separator: ";" }, { separator: "\t" }, { separator: "," }]);
    const { bytes, text, spans, table } = savedFile(random, style, {
      cellText: () => random.pick(["12,50", "1.234,5"]),
    });
    const row = 1 + random.below(table.length - 1);
    const { start, end } = spans[row][1];
    writeFileSync("t.csv", bytes);
    await csvu([...setCell(row, 1, "9 / 4"), "--inplace", "t.csv"]);
    const spelled = text[start] === '"' ? '"2,25"' : "2,25";
    expect(readFileSync("t.csv", "utf8"), `seed ${seed}`).toBe(text.slice(0, start) + spelled + text.slice(end));
  }
});
