// Takes out the stored results that a change makes wrong. LibreOffice ignores the mark to recalculate and would show
// them, as would every program that only reads; a formula without a result is calculated or left blank.
import { NumberList } from "../../../../core/spill/index.js";
import type { XmlHandler, Attributes } from "../../../../support/xml/index.js";
import { columnOf } from "../grid.js";
import { CellSet } from "./cell-set.js";
import { FormulaInputs, type Input, type Workbook } from "./formula-inputs.js";
import { areaOf, type Area } from "./formula-references.js";
import { hasFormulas } from "./recalculation.js";
import { FORMULA } from "./row-patcher.js";
import { joinRow, splitRow, splitSheet, type SheetPiece, type SheetPieces } from "./sheet-pieces.js";

/** Formulas that feed earlier ones take a pass each. Past this many, every result that is left counts as stale. */
const MOST_PASSES = 32;
const RESULT = /<((?:[^\s<>/:]+:)?v)(?:\s[^<>]*[^<>/])?>[^<]*<\/\1>/;

interface Formula {
  /** The cells that it fills. */
  readonly area: Area;
  readonly inputs: readonly Input[] | undefined;
  readonly hasResult: boolean;
}

/** Reports each formula in the cells of a sheet. */
function formulaFinder(tab: number, inputs: FormulaInputs, found: (formula: Formula) => void): XmlHandler {
  const shared = new Map<string, { text: string; line: number; column: number }>();
  let [line, column, content, hasResult] = [0, -1, "", false];
  let formula: Attributes | undefined;
  let text = "";
  return {
    open(name, attributes, parent) {
      content = "";
      if (name === "row" && parent === "sheetData") [line, column] = [Number(attributes.r ?? line + 1), -1];
      else if (name === "c" && parent === "row")
        [column, hasResult] = [attributes.r === undefined ? column + 1 : columnOf(attributes.r), false];
      else if (name === "f" && parent === "c") formula = attributes;
    },
    text: (part) => void (content += part),
    close(name) {
      if (name === "f") text = content;
      else if (name === "v") hasResult = content !== "";
      if (name !== "c" || !formula) return;
      const { t: type, ref, si = "" } = formula;
      formula = undefined;
      if (type === "shared" && text !== "") shared.set(si, { text, line, column });
      const first = type === "shared" ? shared.get(si) : undefined;
      const shift = first && { rows: line - first.line, columns: column - first.column, isMoved: true };
      found({
        area: ref && type !== "shared" ? areaOf(ref) : { top: line, bottom: line, left: column, right: column },
        inputs: type === "dataTable" ? undefined : inputs.read(first?.text ?? text, tab, shift),
        hasResult,
      });
    },
  };
}

export interface StaleResults {
  /** By the paths of their sheets. */
  readonly cells: Map<string, CellSet>;
  /** Whether the workbook has any formula, stale or not. */
  readonly hasFormulas: boolean;
}

/** The stored results that depend on the `changed` cells of the sheet at `path`. A replaced sheet's own formulas go with it. */
export async function staleResults(
  workbook: Workbook,
  path: string,
  changed: CellSet | "replaced",
): Promise<StaleResults> {
  const { parts, tabs } = workbook;
  const replaced = changed === "replaced" ? tabs.findIndex((tab) => tab.path === path) : -1;
  const affected = tabs.map((tab) => (tab.path === path && changed !== "replaced" ? changed : new CellSet()));
  affected[replaced]?.addAll();
  const stale = new Map<string, CellSet>();
  const mark = (tab: number, area: Area, hasResult: boolean): void => {
    affected[tab]!.add(area);
    if (!hasResult) return;
    const { path } = tabs[tab]!;
    if (!stale.has(path)) stale.set(path, new CellSet());
    stale.get(path)!.add(area);
  };
  // A sheet may have millions of formulas, so each is kept as numbers: its count of inputs, whether it has a result,
  // and the tab and the four borders of itself and of each input. One that is marked gets a negative second number.
  const kept = new NumberList(parts.setup.workspace, "in order");
  let length = 0;
  const push = (...numbers: number[]): void => {
    for (const number of numbers) kept.set(length++, number);
  };
  let inputs: FormulaInputs | undefined;
  for (const [tab, { path }] of tabs.entries()) {
    if (tab === replaced || !(await hasFormulas(parts, path))) continue;
    inputs ??= await FormulaInputs.of(workbook);
    const keep = ({ area, inputs, hasResult }: Formula): void => {
      if (!inputs) return mark(tab, area, hasResult);
      if (inputs.length === 0) return;
      push(inputs.length, Number(hasResult));
      for (const each of [{ tab, area }, ...inputs])
        push(each.tab, each.area.top, each.area.bottom, each.area.left, each.area.right);
    };
    await parts.parseAll(path, formulaFinder(tab, inputs, keep));
  }
  for (let pass = 1, isGrowing = true; isGrowing; pass++) {
    isGrowing = false;
    for (let at = 0, end; at < length; at = end) {
      end = at + 7 + 5 * kept.get(at);
      if (kept.get(at + 1) < 0) continue;
      let isAffected = pass > MOST_PASSES;
      for (let input = at + 7; input < end && !isAffected; input += 5)
        isAffected = affected[kept.get(input)]!.meets(
          kept.get(input + 1),
          kept.get(input + 2),
          kept.get(input + 3),
          kept.get(input + 4),
        );
      if (!isAffected) continue;
      const area = { top: kept.get(at + 3), bottom: kept.get(at + 4), left: kept.get(at + 5), right: kept.get(at + 6) };
      mark(kept.get(at + 2), area, kept.get(at + 1) === 1);
      kept.set(at + 1, -1);
      isGrowing = true;
    }
  }
  kept.dispose();
  return { cells: stale, hasFormulas: inputs !== undefined };
}

export async function* withoutResults(pieces: SheetPieces, stale: CellSet): SheetPieces {
  const cleared = (piece: SheetPiece): SheetPiece => {
    const { kind, xml, line } = piece;
    if (kind !== "row" || !stale.meets(line, line, 0, Infinity)) return piece;
    const row = splitRow(xml);
    const cells = row.cells.map(({ column, xml }) => ({
      column,
      xml: FORMULA.test(xml) && stale.meets(line, line, column, column) ? xml.replace(RESULT, "") : xml,
    }));
    return { kind, line, xml: joinRow({ ...row, cells }) };
  };
  for await (const run of pieces) yield run.map(cleared);
}

/** The bytes of a sheet that changes in no other way. */
export async function* sheetWithoutResults(chunks: AsyncIterable<Buffer>, stale: CellSet): AsyncGenerator<Buffer> {
  for await (const run of withoutResults(splitSheet(chunks), stale))
    yield Buffer.from(run.map(({ xml }) => xml).join(""), "latin1");
}
