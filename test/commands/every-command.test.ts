// What holds for every command, checked on its own examples.
import { describe, expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { spellingsOf } from "../../src/cli/arguments.js";
import { allocationCount } from "../../src/kernel/index.js";
import { csvu, inFolder, lines } from "../support/csvu.js";

const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));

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
    if (["field", "field-list", "sort-field"].includes(declared?.complete))
      return [[word, args.with(at + 1, "nowhere")]];
    const isCode = declared?.placeholder === "CODE" && /\$(?![ab]\b)[a-z]/i.test(args[at + 1]);
    return isCode ? [[word, args.with(at + 1, "$nowhere")]] : [];
  });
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
    for (const declared of Object.values(command.options ?? {})) expect(declared.help).toBeTruthy();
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

    test("gives the same when everything spills", async () => {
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

    test.runIf(example.input)("survives a header alone", async () => {
      const { stderr } = await run(command, example, { input: lines(example.input[0]) });
      expect(stderr).not.toContain("unexpected failure");
    });

    test.runIf(example.input && !command.runsOnEmpty)("does nothing on no bytes", async () => {
      const stderr = command.warningOnEmpty ? `csvu ${name}: stdin: warning: ${command.warningOnEmpty}\n` : "";
      expect(await run(command, example, { input: "" })).toEqual({ exit: 0, stdout: "", stderr });
    });
  });
});
