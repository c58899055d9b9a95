// After any edit in place the file reads back, with no options, as the edited table. Or it is refused and unchanged.
import { parse } from "csv-parse/sync";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { spellingsOf } from "../../src/cli/arguments.js";
import { CATALOG } from "../../src/cli/catalog.js";
import { csvu, inFolder, lines } from "../helpers/csvu.js";
import { SeededRandom } from "../helpers/seeded-random.js";

const RUNS = 3;
const TITLES = [
  [],
  [],
  [],
  ["Stock"],
  ["Stock list", "for May", "second floor"],
  ["Stock", "May", "Shop"],
  ["Stock", ""],
];
const NOTES = [
  "plain",
  "plain",
  "",
  'say "hi"',
  "C:\\tmp",
  "a;b",
  "x, y",
  "a|b|c",
  " led",
  "two\nlines",
  "<<<<<<< me",
  "é",
];
/** Options that describe another kind of input or output. */
const OWN_DIALECT = /^(--(to|from|json|output-|no-|input-|typed-header|sep-char|tsv|null|inplace)|-o$)/;

const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));
const editors = commands.filter(({ output = "table", implies = {}, reads, inputs }) => {
  const isCsv = !implies.to && !implies.from;
  return (output === "table" || typeof output === "object") && isCsv && !reads?.asDatabase && inputs?.length !== 0;
});

/** The table with a further field of awkward cells and often few rows, as some program might have saved it. */
function saved(random: SeededRandom, [header, ...rows]: string[][]) {
  const separator = random.pick([",", ";", ";", "\t", "|"]);
  const escaped = random.oneIn(3);
  const enclose = (cell) => `"${escaped ? cell.replace(/["\\]/g, "\\$&") : cell.replaceAll('"', '""')}"`;
  const needsQuotes = (cell) => cell.includes(separator) || /["\\\n]|^</.test(cell);
  const kept = rows.slice(0, random.oneIn(3) ? 1 + random.below(2) : undefined);
  const table = [[...header, "remark"], ...kept.map((row) => [...row, random.pick(NOTES)])];
  if (escaped && kept.length > 0) table[1 + random.below(kept.length)][header.length] = 'say "hi"';
  const records = table.map((row) => row.map((cell) => (needsQuotes(cell) ? enclose(cell) : cell)).join(separator));
  const text = [...random.pick(TITLES), ...records, ""].join(random.pick(["\n", "\r\n"]));
  return Buffer.from(text, random.oneIn(5) && !/[^\0-\xff]/.test(text) ? "latin1" : "utf8");
}

/** The example with t.csv as its first input. */
function asEdit({ input, args, files = {} }, options) {
  if (args.some((word) => OWN_DIALECT.test(word))) return undefined;
  const isValue = (index) => (options[spellingsOf(options).get(args[index - 1])]?.type ?? "flag") !== "flag";
  const at = args.findIndex((word, index) => word === "-" || (word in files && !isValue(index)));
  if (at < 0) return input && { input, words: [...args, "t.csv"], files };
  const takesPlace = !input || args[at] === "-";
  return { input: input ?? files[args[at]], words: args.toSpliced(at, takesPlace ? 1 : 0, "t.csv"), files };
}

/** In place, a computed number takes the file's decimal mark. */
function cellsOf(csv: string) {
  return parse(csv, { cast: (cell) => cell.replace(/^(-?\d+),(\d+)$/, "$1.$2") });
}

/** `preview` prints the table that `edit` is to leave in t.csv. */
async function outcome(bytes: Buffer, preview: string[], edit: string[]) {
  writeFileSync("t.csv", bytes);
  const wanted = await csvu(preview);
  const result = await csvu(edit);
  const about = `${edit.join(" ")} on ${JSON.stringify(bytes.toString())}: ${result.stderr}`;
  expect(result.stderr, about).not.toContain("unexpected failure");
  if (result.exit === 2) {
    expect(readFileSync("t.csv").equals(bytes), about).toBe(true);
    return wanted.exit === 2 || /--inplace/.test(result.stderr) ? "invalid" : "refused";
  }
  const after = await csvu(["csv", "t.csv"]);
  expect(after.exit, about + after.stderr).toBe(0);
  expect(cellsOf(after.stdout), about).toEqual(cellsOf(wanted.stdout));
  return /still reads as/.test(result.stderr) ? "respelled" : "edited";
}

function share(outcomes: string[], kind: string) {
  return outcomes.filter((one) => one === kind).length / outcomes.filter((one) => one !== "invalid").length;
}

test("every command's examples leave the edited table, and are rarely refused", async () => {
  const outcomes: string[] = [];
  const neverEdited: string[] = [];
  inFolder();
  for (const { name, examples, options = {} } of editors) {
    const own: string[] = [];
    const usable = examples.map((example) => asEdit(example, options)).filter((example) => example !== undefined);
    if (usable.length === 0) usable.push({ input: examples[0].input ?? ["a,b", "1,2"], words: ["t.csv"], files: {} });
    for (let seed = 0; seed < RUNS; seed++) {
      const random = new SeededRandom(`${name} ${seed}`);
      const { input, words, files } = usable[seed % usable.length];
      for (const [file, content] of Object.entries(files)) writeFileSync(file, lines(...content));
      const table = parse((await csvu(["csv", "-q"], lines(...input))).stdout);
      const preview = name === "csv2tsv" ? ["csv", "t.csv"] : [name, ...words];
      own.push(await outcome(saved(random, table), preview, [name, ...words, "--inplace"]));
    }
    if (!own.includes("edited") && !own.includes("respelled")) neverEdited.push(name);
    outcomes.push(...own);
  }
  // These write a report, or read a journal.
  expect(neverEdited).toEqual(["cmp", "find-values", "replay", "undo"]);
  expect(share(outcomes, "refused")).toBeLessThan(0.04);
}, 60_000);

test("edits that remove the rows that detection relied on still read back, and are not refused", async () => {
  inFolder();
  const outcomes: string[] = [];
  const table = [["name", "city"], ...["Ann", "Bo", "Cy", "Di"].map((name) => [name, "Graz"])];
  for (let seed = 0; seed < 80; seed++) {
    const random = new SeededRandom(seed);
    const bytes = saved(random, table);
    const name = random.pick(["Ann", "Bo"]);
    const [preview, edit] = random.pick([
      [["grep", "-e", "false"]],
      [["grep", "-e", `$name === "${name}"`]],
      [["grep", "-e", "!/hi/.test($remark)"]],
      [["select-fields", "-f", "remark", "-f", "name"]],
      [["munge-field", "-f", "name", "-e", JSON.stringify(random.pick(NOTES))]],
      [["grep", "-e", `$name === "${name}"`], seed % 4 === 0 && ["sql", `delete from t where name <> '${name}'`]],
    ]);
    outcomes.push(await outcome(bytes, [...preview, "t.csv"], [...(edit || preview), "t.csv", "--inplace"]));
  }
  expect(outcomes.filter((one) => one === "invalid").length).toBeLessThan(outcomes.length / 5);
  expect(share(outcomes, "respelled")).toBeGreaterThan(0.02);
  expect(share(outcomes, "refused")).toBe(0);
}, 60_000);
