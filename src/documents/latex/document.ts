// The start and end of a whole LaTeX article around a table.
import type { LatexOptions } from "./options.js";

const ARTICLE_SIZES = ["10", "11", "12"];

/** Small TeX installations lack relsize, so this defines a fallback with the same factor of 1.2 for each step. */
const RELSIZE = String.raw`\IfFileExists{relsize.sty}{\usepackage{relsize}}{}
\providecommand\relsize[1]{\fontsize{\fpeval{\csname f@size\endcsname*1.2^(#1)}}{\fpeval{\baselineskip*1.2^(#1)}}\selectfont}`;

export function documentStart(packages: readonly string[], { font, landscape }: LatexOptions): string[] {
  const classOptions = [font && `${font}pt`, "a4paper", landscape && "landscape"].filter(Boolean).join(",");
  return [
    `\\documentclass[${classOptions}]{${ARTICLE_SIZES.includes(font ?? "10") ? "article" : "extarticle"}}`,
    "\\usepackage[T1]{fontenc}",
    "\\usepackage[utf8]{inputenc}",
    // Without outline fonts, T1 text is set in bitmaps.
    "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}",
    "\\usepackage[margin=2cm]{geometry}",
    ...packages.map((name) => (name === "relsize" ? RELSIZE : `\\usepackage{${name}}`)),
    "\\setlength\\parindent{0pt}",
    "\\setlength\\belowcaptionskip{6pt}",
    "\\begin{document}",
  ];
}

export const DOCUMENT_END = "\\end{document}";
