import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines } from "../support/csvu.js";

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
});
