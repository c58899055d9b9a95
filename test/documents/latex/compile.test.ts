import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const hasTools = ["pdflatex", "pdftotext"].every((program) => !spawnSync(program, ["-v"]).error);
const pdfText = (path: string) => execFileSync("pdftotext", ["-layout", path, "-"], { encoding: "utf8" });

const TABLE = lines("[name],n,gain %", "[a] & b_c,1,-1.5", "*#$~^\\{}<>|,2,NA", "Müller--x,3,20.25");
const STYLES = ["booktabs", "grid"].flatMap((style) =>
  [
    "",
    "-z -y -r 4",
    "-l 2 -e -c 0.8",
    "--caption Q&A --label f -r 1",
    "-t --label l",
    "-te --caption T -c 0.9 -r 2",
  ].map((flags) => `--style ${style} ${flags}`.trim().split(" ")),
);

describe.skipIf(!hasTools)("with pdflatex", () => {
  test("every style compiles and shows its cells", { timeout: 60_000 }, async () => {
    inFolder();
    const latex = async (args: string[]) => (await csvu(["to-latex", ...args], TABLE)).stdout;
    const fragments = await Promise.all(STYLES.map(latex));
    // One run for all: this document loads every package, and the fragments follow its own table.
    const document = await latex("--document --landscape --font 14 -t -c 0.5 -r 3".split(" "));
    writeFileSync(
      "all.tex",
      document.replace("\\end{document}", (end) => [...fragments, end].join("\\clearpage\n")),
    );
    execFileSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "all.tex"]);
    const text = pdfText("all.pdf");
    for (const cell of ["[a] & b_c", "*#$~^\\{}<>|", "Müller--x", "20.25"])
      expect(text.split(cell).length - 1, cell).toBe(STYLES.length + 1);
  });

  test("a PDF loses no row of a long table, and warns of a wide one", { timeout: 60_000 }, async () => {
    inFolder();
    const rows = Array.from({ length: 150 }, (_, number) => `row${number},${"wide ".repeat(30)}`);
    const result = await csvu(["to-latex", "--caption", "All", "-l", "20", "-o", "t.PDF"], lines("a,b", ...rows));
    expect(result).toEqual({ exit: 0, stdout: "", stderr: expect.stringContaining("--landscape") });
    expect(pdfText("t.PDF").match(/row\d+/g)).toHaveLength(150);
  });

  test("faulty raw LaTeX gives the engine's error and no file", { timeout: 60_000 }, async () => {
    inFolder();
    const result = await csvu(["to-latex", "-x", "-o", "t.pdf"], "a\n\\nosuch\n");
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining("Undefined control sequence") });
    expect(readdirSync(".")).toEqual([]);
  });
});
