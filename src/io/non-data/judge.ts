// Decides which of the lines at one end of a table are not data. Dropping a real row is worse than counting a false one.
import type { Header } from "../../core/table/index.js";
import { hasTotalLabel, missingTexts, totalLabel } from "../../core/values/index.js";
import type { ReadSetup } from "../formats/contract.js";
import { DataColumns } from "./columns.js";
import { isFooter, type Line } from "./footers.js";
import { isCaptionedNumber, isSparseText } from "./suspects.js";
import { findTrailer, type Trailer } from "./trailers.js";
import { byKeys, byPlace, bySums, fitted, type ReadRows } from "./totals.js";

export type { Line, ReadRows };

type Kind = "data" | "total" | "footer";

/**
 * What the reader does with a line that is not data: it gives these cells as a row, or leaves it out with this note.
 * Of several lines, the first has the note.
 */
export type Verdict = { readonly cells: readonly string[] } | { readonly note: string | undefined };

export type JudgeSetup = Pick<ReadSetup, "name" | "options" | "requests" | "notes">;

export interface Body {
  readonly header: Header;
  readonly separator: string | undefined;
  readonly hasFooters: boolean;
  /** The rows other than the lines that are judged. */
  readonly readRows: ReadRows;
}

/** A formula without a result cannot be seen to add up, so the label and the values above it must do. */
function isUncalculatedTotal({ cells, uncalculated = [] }: Line, columns: DataColumns): boolean {
  if (uncalculated.length === 0 || !hasTotalLabel(cells)) return false;
  return (
    cells.some((cell) => totalLabel(cell) === "plain") || uncalculated.some((at) => columns.cells(at).some(Boolean))
  );
}

async function kindsOf(
  lines: readonly Line[],
  columns: DataColumns,
  readRows: ReadRows,
  trailer: Trailer | undefined,
): Promise<Kind[]> {
  const byLabel = lines.map(({ cells }) => (hasTotalLabel(cells) ? byKeys(cells, columns) : byPlace(cells, columns)));
  const kinds: Kind[] = [];
  lines.forEach((line, at) => {
    if (byLabel[at] === "total" || (byLabel[at] === "unknown" && isUncalculatedTotal(line, columns)))
      kinds.push("total");
    else if (at === trailer?.place) kinds.push("footer");
    else kinds.push(isFooter(line, columns, (kinds.at(-1) ?? "data") !== "data") ? "footer" : "data");
  });
  const unknown = lines.filter((_, at) => byLabel[at] === "unknown" && kinds[at] === "data");
  const others = lines.filter((line, at) => kinds[at] === "data" && !unknown.includes(line));
  const cellsOf = ({ cells }: Line): readonly string[] => cells;
  const addsUp = await bySums(unknown.map(cellsOf), others.map(cellsOf), columns, readRows);
  lines.forEach((line, at) => {
    if (addsUp[unknown.indexOf(line)]) kinds[at] = "total";
    else if (kinds[at] === "data" && at > 0 && kinds[at - 1] !== "data" && isFooter(line, columns, true))
      kinds[at] = "footer";
  });
  // A footer has no data under it.
  const lastRow = kinds.findLastIndex(
    (kind, at) => kind === "data" && !(byLabel[at] === "unknown" && hasTotalLabel(lines[at]!.cells)),
  );
  return kinds.map((kind, at) => (kind === "footer" && at < lastRow ? "data" : kind));
}

/** Where rows start with a name, lines of a name and a number are more of them, and show what the columns hold. */
function addNamedRows(lines: readonly Line[], columns: DataColumns): void {
  if (columns.cells(0).every((cell) => /\d/.test(cell))) return;
  for (const { cells } of lines) {
    if (!isCaptionedNumber(cells, columns.header.width) || isSparseText(cells, columns.header.width)) return;
    if (!hasTotalLabel(cells) && !columns.add(columns.asRow(cells))) return;
  }
}

function noteFor(kind: Kind, lines: readonly Line[]): string {
  const [first, last] = [lines[0]!.line, lines.at(-1)!.line];
  if (first === last)
    return `${kind === "total" ? "a row of totals" : "a footer"} was left out; --keep-all-rows keeps it`;
  const what = kind === "total" ? "rows of totals" : "the lines of a footer";
  return `${what} from line ${first} to ${last} were left out; --keep-all-rows keeps them`;
}

function warnOfRowsThatStay(lines: readonly Line[], columns: DataColumns, { name, requests, notes }: JudgeSetup): void {
  if (columns.labelled.some((cells) => byKeys(cells, columns) === "total"))
    notes.warn("subtotals between the rows were read as data; grep can drop them", { file: name });
  const doubtful = lines.find(({ cells }) => hasTotalLabel(cells) && byKeys(cells, columns) === "unknown");
  if (doubtful && requests.warnOfTotals) {
    const message = "this row looks like a total and was read as data; --skip-footer leaves out the last lines";
    notes.warn(message, { file: name, line: doubtful.line });
  }
}

/** Has no entry for a line that is data. */
export async function judge(
  lines: readonly Line[],
  { header, separator, hasFooters, readRows }: Body,
  setup: JudgeSetup,
  edge: "first" | "last",
): Promise<Map<Line, Verdict>> {
  const { options, requests } = setup;
  const { decimalMark, dateOrder, firstYear } = options;
  const given = { decimalMark, dateOrder, firstYear, missing: missingTexts(options.missing) };
  const columns = new DataColumns(header, { given, separator });
  const verdicts = new Map<Line, Verdict>();
  try {
    await readRows((row) => row.texts().every((cell) => cell === "") || columns.add(row));
    if (columns.rows.length === 0) return verdicts;
    addNamedRows(lines, columns);
    const trailer = await findTrailer(lines, columns, readRows);
    const kinds = await kindsOf(lines, columns, readRows, trailer);
    if (trailer?.hasEmptyRows && hasFooters && !options.keepEmptyRows) {
      const message = "empty rows were read as data, though this line does not count them; grep can drop them";
      setup.notes.warn(message, { file: setup.name, line: lines[trailer.place]!.line });
    }
    for (const kind of edge === "first" || !hasFooters ? (["total"] as const) : (["total", "footer"] as const)) {
      const found = lines.filter((_, at) => kinds[at] === kind);
      const shown = found.map(({ cells }) => kind === "total" && requests.keepTotals && fitted(cells, header.width));
      const leftOut = found.filter((_, at) => !shown[at]);
      shown.forEach((cells, at) => cells && requests.onTotal?.(found[at]!.line, cells));
      found.forEach((line, at) =>
        verdicts.set(
          line,
          shown[at] ? { cells: shown[at] } : { note: line === leftOut[0] ? noteFor(kind, leftOut) : undefined },
        ),
      );
    }
    if (edge === "last" && !requests.keepTotals)
      warnOfRowsThatStay(
        lines.filter((line) => !verdicts.has(line)),
        columns,
        setup,
      );
    return verdicts;
  } finally {
    columns.dispose();
  }
}
