import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, csvu, inFolder, startCsvu } from "../helpers/csvu.js";

const IMPORT = `import { CsvuError, defineCommand, option } from "${pathToFileURL(join(ROOT, "dist/index.js"))}";`;

const suffixing = (name: string, suffix: string) => `defineCommand({
  name: "${name}",
  summary: "Add to a cell",
  options: { field: option.field({ short: "f", default: "1", help: "The field to extend" }) },
  start({ options, header, out }) {
    const at = header.indexOf(options.field);
    out.header(header.names);
    return { rows(batch) { for (const row of batch) {
      if (row.text(at) === "bad") throw new CsvuError("that will not do");
      row.set(at, row.text(at) + "${suffix}");
      out.row(row);
    } } };
  },
})`;

const FILES = {
  "one #1.mjs": `${IMPORT} export default ${suffixing("bang", "!")};`,
  "two.mjs": `${IMPORT} export default [${suffixing("ask", "?")}, ${suffixing("trim", "~")}];`,
  "t.csv": 'a;b\n"x";"é"\ny;bad\n',
};
const run = (...args: string[]) => startCsvu(["--plugin", "one #1.mjs", "--plugin=two.mjs", ...args]).done;

test("plug-ins chain with built-ins, take the shared options and override a built-in", async () => {
  inFolder(FILES);
  const { stdout } = await run(..."bang t.csv then head -n 1 then ask -f b then trim --to jsonl".split(" "));
  expect(stdout).toBe('{"a":"x!~","b":"é?"}\n');
});

test("an error gets the command, file and line, and an edit in place keeps the spelling", async () => {
  inFolder(FILES);
  expect(await run("ask", "-f", "b", "--inplace", "t.csv")).toMatchObject({
    exit: 2,
    stderr: "csvu ask: t.csv:3: that will not do\n",
  });
  await run("bang", "--inplace", "t.csv");
  expect(readFileSync("t.csv", "utf8")).toBe('a;b\n"x!";"é"\ny!;bad\n');
});

test("the help lists plug-ins", async () => {
  inFolder(FILES);
  expect((await run("--help")).stdout).toMatch(/Plug-ins +bang ask trim/);
  expect((await run("help", "ask")).stdout).toMatch(/Add to a cell[^]*The field to extend[^]*--inplace/);
});

test.each([
  [undefined, /p\.mjs: cannot load the plug-in: no such file/],
  ["export default {", /p\.mjs: cannot load the plug-in: /],
  ["export const a = 1;", /p\.mjs: the plug-in exports no command/],
  ["export default [5];", /p\.mjs: a command needs a name/],
  [`${IMPORT} defineCommand({ name: "then", start() {} });`, /p\.mjs: a command cannot be called "then"/],
])("a bad module is named: %s", async (source, message) => {
  inFolder(source === undefined ? {} : { "p.mjs": source });
  const { exit, stderr } = await startCsvu(["--plugin", "p.mjs", "count"]).done;
  expect([exit, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("completion skips a plug-in without loading it", async () => {
  inFolder({ "p.mjs": 'import { writeFileSync } from "node:fs"; writeFileSync("loaded", "");' });
  const complete = async (line: string) =>
    (await csvu([], "", { env: { COMP_LINE: line, COMP_POINT: String(line.length) } })).stdout;
  expect(await complete("csvu --plugin p.")).toContain("p.mjs");
  expect(await complete("csvu --plugin p.mjs hea")).toContain("head");
  expect(existsSync("loaded")).toBe(false);
});
