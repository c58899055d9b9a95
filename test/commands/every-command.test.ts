// What holds for every command, checked on its own examples.
import { afterEach, describe, expect, test, vi } from "vitest";
import { spellingsOf } from "../../src/cli/arguments.js";
import { CATALOG } from "../../src/cli/catalog.js";
import { allocationCount } from "../../src/core/kernel/index.js";
import { TempFile } from "../../src/core/spill/index.js";
import { flagName, forOptions } from "../../src/core/table/index.js";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));

const words = (text) => text.trim().split(/\s+/);

/** These keep rows or keys until later, so past `--memory` they must use the temporary folder. */
const HOLD_ROWS = words(`
  diff fill-cells fill-template find-values freqtable groupby implode join lookup-fields mix-formulas patch pick-cells
  pick-rows pivot replay setop shuf-rows sort-rows split stats tail top transpose undo uniq upsert validate view window`);

/** An example of these names a row, a key or a number, which a header alone does not have. */
const NEED_ROWS = words("append convert-to-hash get-cells patch plot replay sql undo");

/** The names of their fields come from cells. */
const FIELDS_FROM_CELLS = words("concat convert paras2csv pivot split-field transpose");

/** They write rows that do not come from the rows of the first input: a report, a summary or another table's rows. */
const ADD_ROWS = words(`
  append avg concat convert count csv2td diff fill-cells find-values gen groupby info intrange join list-field-names
  mix-formulas paras2csv setop sql stats sum transpose upsert`);

afterEach(() => void vi.restoreAllMocks());

function run(command, example, { extra = [], input = lines(...(example.input ?? [])), settings = {} } = {}) {
  inFolder(Object.fromEntries(Object.entries(example.files ?? {}).map(([name, content]) => [name, lines(...content)])));
  return csvu([command.name, ...extra, ...example.args], input, settings);
}

/** The example's arguments, once for each option that names a field, with an unknown field there. */
function withUnknownField({ name, options = {} }, { args }) {
  // An order of fields may name some that a table lacks.
  if (/^sort(ed)?-fields/.test(name)) return [];
  const spellings = spellingsOf(options);
  return args.flatMap((word, at) => {
    const declared = options[spellings.get(word)];
    if (declared?.placeholder === "FIELD,ROW") return [[word, args.with(at + 1, "nowhere,1")]];
    if (word === "--within") return [[word, args.with(at + 1, "nowhere:1")]];
    if (declared?.placeholder === "OLD=NEW") return [[word, args.with(at + 1, "nowhere=x")]];
    if (["field", "field-list", "sort-field"].includes(declared?.complete))
      return [[word, args.with(at + 1, "nowhere")]];
    const isCode = declared?.placeholder === "CODE" && /\$(?![ab]\b)[a-z]/i.test(args[at + 1]);
    return isCode ? [[word, args.with(at + 1, "$nowhere")]] : [];
  });
}

function writesCsv({ output = "table", implies = {}, writes }, { args }) {
  const hasOtherFormat =
    writes?.ownFormats || implies.to || args.some((word) => ["--to", "--json", "-o"].includes(word));
  return ["table", "report"].includes(output) && !hasOtherFormat;
}

test("no two commands share a name", () => {
  const names = CATALOG.flatMap(({ name, aliases }) => [name, ...aliases]);
  expect(names).toEqual([...new Set(names)]);
});

describe.each(commands.map((command) => [command.name, command]))("%s", (name, command) => {
  test("has help that shows each option and example", async () => {
    const { exit, stdout } = await csvu([name, "--help"]);
    expect(exit).toBe(0);
    expect(command.examples.length).toBeGreaterThan(0);
    for (const { title } of command.examples) expect(stdout).toContain(title);
    // The help is wrapped, so spaces are left out of the comparison.
    const [ownOptions] = stdout.split(/^Options:$/m)[1]?.split("\nExample: ") ?? [""];
    const squeezed = (text) => text.replace(/\s/g, "");
    for (const [key, { short, help, hidden }] of Object.entries(command.options ?? {})) {
      if (hidden) {
        expect(ownOptions).not.toMatch(new RegExp(`^ +(-., )?${flagName(key)}[ [\n]`, "m"));
        continue;
      }
      expect(ownOptions).toMatch(new RegExp(`^ +${short ? `-${short}, ` : ""}${flagName(key)}[ [\n]`, "m"));
      expect(help).toBeTruthy();
      expect(squeezed(ownOptions)).toContain(squeezed(help.split(" ").slice(0, 2).join("")));
    }
  });

  test.runIf(HOLD_ROWS.includes(name))("moves what it holds to a temporary file past --memory", async () => {
    const write = vi.spyOn(TempFile.prototype, "write");
    for (const example of command.examples) await run(command, example);
    expect(write).not.toHaveBeenCalled();
    for (const example of command.examples) await run(command, example, { extra: ["--memory", "1"] });
    // Its examples fit in the buffers that it fills first.
    if (name === "stats")
      expect((await csvu([name, "--memory", "1"], `n\n${[...Array(40_000).keys()].join("\n")}\n`)).stderr).toBe("");
    expect(write).toHaveBeenCalled();
  });

  describe.each(command.examples.map((example) => [example.title, example]))("%s", (_, example) => {
    const expected = { exit: example.exit ?? 0, stdout: lines(...example.output) };

    test("gives the output shown, and frees its memory", async () => {
      const before = allocationCount();
      expect(await run(command, example)).toMatchObject(expected);
      expect(allocationCount()).toBe(before);
    });

    test("keeps no row past its batch", async () => {
      expect(await run(command, example, { settings: { batchRows: 1 } })).toMatchObject(expected);
    });

    test("gives the same with no memory to hold rows in", async () => {
      expect(await run(command, example, { extra: ["--memory", "1"] })).toMatchObject(expected);
    });

    test.each(withUnknownField(command, example))(
      "refuses an unknown field in %s before any output",
      async (_, args) => {
        const result = await run(command, { ...example, args });
        expect(result).toEqual({
          exit: 2,
          stdout: "",
          stderr: expect.stringMatching(/^csvu .*no field "nowhere"; .+\n$/),
        });
      },
    );

    test.runIf(example.input)("takes a header alone for a table with no rows", async () => {
      const { exit, stdout, stderr } = await run(command, example, { input: lines(example.input[0]) });
      if (exit === 2 && NEED_ROWS.includes(name)) {
        expect(stdout).toBe("");
        expect(stderr).toMatch(new RegExp(`^csvu ${name}: (?!unexpected).+; .+\n$`));
        return;
      }
      expect([0, expected.exit], stderr).toContain(exit);
      if (!writesCsv(command, example)) return;
      const [header, ...rows] = stdout.trimEnd().split(/\r?\n/);
      if (!FIELDS_FROM_CELLS.includes(name)) expect(header).toBe(example.output[0].trimEnd());
      if (!ADD_ROWS.includes(name)) expect(rows).toEqual([]);
    });

    const lists = Object.entries(command.options ?? {}).flatMap(([key, { repeats }]) => (repeats ? [[key, []]] : []));
    const { runsOnEmpty, warningOnEmpty } = forOptions(command.reads ?? {}, Object.fromEntries(lists));
    test.runIf(example.input && !runsOnEmpty)("does nothing on an empty input", async () => {
      const stderr = warningOnEmpty ? `csvu ${name}: stdin: warning: ${warningOnEmpty}\n` : "";
      expect(await run(command, example, { input: "" })).toEqual({ exit: 0, stdout: "", stderr });
    });
  });
});
