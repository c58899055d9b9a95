// Runs the commands of the mail-merge page that need a PDF engine, and reads their results back.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ROOT, inFolder, start } from "../support/csvu.js";

const page = readFileSync(join(ROOT, "docs/mail-merge.md"), "utf8");
const commands = [...page.matchAll(/^```sh\n(.*?)^```$/gms)].map(([, command]) => command);

const RESULTS = [
  {
    template: "letter.tex",
    engine: "pdflatex",
    file: "letters.pdf",
    pages: 4,
    phrases: ["Sample & Daughters", "Café #1 Muster", "Friday 4 April", "£12.50"],
  },
  {
    template: "invoice.html",
    engine: "chromium",
    file: "invoices/2025-042.pdf",
    pages: 1,
    phrases: ["Cups & saucers <set of 6>", "£1,440.00", "£288.00", "£1,728.00"],
  },
];

const isAbsent = (program: string) => spawnSync("sh", ["-c", `command -v ${program}`]).status !== 0;

test("each command that needs an engine has a result to check", () => {
  expect(commands).toEqual(RESULTS.map(({ template }) => expect.stringContaining(template)));
});

test.for(RESULTS)("$template through $engine", { timeout: 120_000 }, async (result, { skip }) => {
  for (const program of [result.engine, "pdftotext"]) skip(isAbsent(program), `${program} is not installed`);
  inFolder();
  cpSync(join(ROOT, "examples"), "examples", { recursive: true });
  const script = `csvu() { "$0" "$BIN" "$@"; }; BIN=$1; ${commands[RESULTS.indexOf(result)]}`;
  expect(await start("bash", ["-c", script, process.execPath, BIN]).done).toMatchObject({ exit: 0, stderr: "" });

  const text = execFileSync("pdftotext", [result.file, "-"], { encoding: "utf8" });
  expect(text.match(/\f/g)).toHaveLength(result.pages);
  for (const phrase of result.phrases) expect(text.normalize().replace(/\s+/g, " ")).toContain(phrase);
});
