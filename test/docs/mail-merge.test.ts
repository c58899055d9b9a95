// Runs the commands of the mail-merge page that need a PDF engine, and reads their results back.
import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { blocksOf, readerShell } from "../helpers/manual.js";

const commands = blocksOf("docs/mail-merge.md", "sh");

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
  const run = readerShell();
  expect(await run(commands[RESULTS.indexOf(result)])).toMatchObject({ exit: 0, stderr: "" });

  const text = execFileSync("pdftotext", [result.file, "-"], { encoding: "utf8" });
  expect(text.match(/\f/g)).toHaveLength(result.pages);
  for (const phrase of result.phrases) expect(text.normalize().replace(/\s+/g, " ")).toContain(phrase);
});
