import { basename } from "node:path";
import type { Engine } from "./engine.js";

export const latex: Engine = {
  programs: ["pdflatex", "tectonic"],
  install: "TeX Live (Debian: texlive-latex-recommended texlive-science) or tectonic",
  extension: ".tex",
  // Messages stay on one line, and a document writes only into the output folder.
  env: { max_print_line: "10000", openout_any: "p" },
  args: ({ program, source, outFolder }) =>
    program.startsWith("tectonic")
      ? ["--untrusted", "--outdir", outFolder, basename(source)]
      : [
          "-no-shell-escape",
          "-interaction=nonstopmode",
          "-halt-on-error",
          `-output-directory=${outFolder}`,
          basename(source),
        ],
  firstError(printed) {
    const error = /^(?:! ?|error: )(.+)/m.exec(printed);
    if (!error) return /^No pages of output/m.exec(printed)?.[0];
    // TeX breaks the line that it shows just after the culprit.
    const shown = /^l\.(\d+) (.*)/m.exec(printed.slice(error.index));
    const message = error[1]!.replace(/\.$/, "");
    return shown ? `${message} (l.${shown[1]} ${shown[2]!.trim()})` : message;
  },
  wantsRerun: (printed) =>
    /\bRerun (?:to get|LaTeX)|\b[Pp]lease (?:re-?run|\(re\)run) LaTeX|^No file .*\.(?:toc|lof|lot)\.$/m.test(printed),
};
