// The LaTeX for the start of a table, for each row and for its end. Every piece ends with a line end.
import type { Row } from "../../core/table/index.js";
import { escapeLine, type Column } from "./column.js";
import { DOCUMENT_END, documentStart } from "./document.js";
import type { LatexOptions } from "./options.js";
import { SIZE_STEPS } from "./page.js";

export interface Layout {
  start(): string;
  row(row: Row): string;
  end(): string;
}

const STYLES = {
  booktabs: {
    between: " & ",
    recordEnd: " \\\\",
    rules: { top: "\\toprule", header: "\\midrule", row: "", bottom: "\\bottomrule" },
  },
  grid: { between: "&", recordEnd: "\\\\", rules: { top: "\\hline", header: "\\hline", row: "\\hline", bottom: "" } },
};
const NO_RULES = { top: "", header: "", row: "", bottom: "" };

/** Leaves out the lines that are empty or false. */
function lines(...texts: readonly (string | false | undefined)[]): string {
  return texts.map((text) => (text ? `${text}\n` : "")).join("");
}

export function macroCalls(columns: readonly Column[], macro: string): Layout {
  return {
    start: () => "",
    row: (row) => `${macro}${columns.map((column) => `{${column.cell(row)}}`).join("")}\n`,
    end: () => "",
  };
}

export class TableLayout implements Layout {
  private readonly style: (typeof STYLES)[keyof typeof STYLES];
  private readonly rules: typeof NO_RULES;
  private readonly environment: string;
  private readonly rowEnd: string;
  private readonly caption: string;
  private rows = 0;

  constructor(
    private readonly columns: readonly Column[],
    private readonly hasHeader: boolean,
    private readonly options: LatexOptions,
  ) {
    const { caption, label } = options;
    this.style = STYLES[options.style];
    this.rules = options.nohlines ? NO_RULES : this.style.rules;
    this.environment = options.longtable ? "longtable" : "tabular";
    this.rowEnd = lines(this.style.recordEnd, this.rules.row);
    this.caption = lines(
      caption !== undefined && `\\caption{${escapeLine(caption)}}`,
      label !== undefined && `\\label{${label}}`,
    );
  }

  start(): string {
    const { reduce, longtable } = this.options;
    const steps = reduce && SIZE_STEPS[reduce - 1]!;
    return (
      this.preamble() +
      (this.isFloat ? lines("\\begin{table}[htbp]", "\\centering") + this.caption : "") +
      (steps ? lines("\\begingroup", `\\relsize{-${steps}}`, `\\addtolength\\tabcolsep{-${steps / 10}em}`) : "") +
      this.opening() +
      (longtable ? this.longtableHeads() : this.head(this.hasHeader))
    );
  }

  row(row: Row): string {
    const { columns, style } = this;
    const { colorrows } = this.options;
    let text = this.tabularIsFull ? this.nextTabular() : "";
    if (++this.rows % 2 === 0 && colorrows !== undefined) text += `\\rowcolor[gray]{${colorrows}} `;
    text += columns[0]!.cell(row);
    for (let index = 1; index < columns.length; index++) text += style.between + columns[index]!.cell(row);
    return text + this.rowEnd;
  }

  end(): string {
    const { reduce, document } = this.options;
    return (
      this.closing() +
      lines(reduce !== undefined && "\\endgroup", this.isFloat && "\\end{table}", document && DOCUMENT_END)
    );
  }

  private get isFloat(): boolean {
    return this.caption !== "" && !this.options.longtable;
  }

  private get tabularIsFull(): boolean {
    const { lines: limit, longtable } = this.options;
    if (!limit || longtable) return false;
    const records = this.rows + Number(this.hasHeader);
    return records > 0 && records % limit === 0;
  }

  private preamble(): string {
    const { options } = this;
    const packages = [
      options.style === "booktabs" && !options.nohlines && "booktabs",
      options.colorrows !== undefined && "colortbl",
      options.longtable && "longtable",
      options.reduce !== undefined && "relsize",
      this.columns.some((column) => column.usesSiunitx) && "siunitx",
    ].filter((name) => name !== false);
    if (options.document) return lines(...documentStart(packages, options));
    return lines(options.style === "booktabs" && packages.length > 0 && `% \\usepackage{${packages.join(",")}}`);
  }

  private opening(): string {
    const bar = this.options.style === "grid" && !this.options.novlines ? "|" : "";
    const specifiers = this.columns.map((column) => column.specifier + bar).join("");
    return lines(`\\begin{${this.environment}}{${bar}${specifiers}}`);
  }

  private head(withHeader: boolean): string {
    const { style, rules } = this;
    if (!withHeader) return lines(rules.top);
    return lines(
      rules.top,
      this.columns.map((column) => column.heading).join(style.between) + style.recordEnd,
      rules.header,
    );
  }

  private longtableHeads(): string {
    const head = this.head(this.hasHeader);
    const caption = this.caption.replaceAll("\n", "");
    // A label alone must not start a row, or the rule after it would be misplaced.
    const title = lines(caption && (this.options.caption === undefined ? `\\noalign{${caption}}` : `${caption} \\\\`));
    if (!(this.options.repeatheader && this.hasHeader)) return title + head;
    // The caption and its label belong on the first page only.
    return (title && title + head + lines("\\endfirsthead")) + head + lines("\\endhead");
  }

  private nextTabular(): string {
    return (
      this.closing() + lines("\\newline") + this.opening() + this.head(this.hasHeader && this.options.repeatheader)
    );
  }

  private closing(): string {
    return lines(this.rules.bottom, `\\end{${this.environment}}`);
  }
}
