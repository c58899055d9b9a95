// Refuses a change of shape if anything in the workbook points at cells that it moves. csvu rewrites no formula, so
// when in doubt it refuses.
import { quoted } from "../../../../core/diagnostics/index.js";
import { MAX_ROWS } from "../grid.js";
import { relationshipsOf } from "../relationships.js";
import type { Sheet } from "../workbook.js";
import { rangeOf, readFormula, type Area } from "./formula-references.js";
import type { EditPlan } from "./plan.js";
import { PointerFinder, type Pointer } from "./pointers.js";
import { refusal } from "./refusal.js";
import { followsData, lostNames, nameOf, tablesOf, type Table } from "./tables.js";

/** The kinds of parts that can point at cells, as relationships name them. */
const POINTING_PART =
  /^(worksheet|chartsheet|dialogsheet|xl\w*Macrosheet|drawing|chart|chartEx|chartUserShapes|comments|threadedComment|ctrlProp|table|tableSingleCells|pivotTable|pivotCacheDefinition)$/;

type Run = readonly [first: number, last: number];

/** The first and last of the places from `start` to `end` whose content leaves. */
function movedRun(start: number, end: number, after: (place: number) => number): Run | undefined {
  while (start <= end && after(start) === start) start++;
  while (start <= end && after(end) === end) end--;
  return start <= end ? [start, end] : undefined;
}

const meets = (run: Run | undefined, first: number, last: number): boolean =>
  run !== undefined && first <= run[1] && last >= run[0];

class Judge {
  private readonly rows: Run | undefined;
  private readonly columns: Run | undefined;
  private readonly right: number;
  private readonly lost: Map<number, string>;

  constructor(
    private readonly sheet: Sheet,
    private readonly plan: EditPlan,
    private readonly tables: readonly Table[],
  ) {
    const { top, oldBottom, left, oldWidth, sourceColumns } = plan;
    const rows = movedRun(top, oldBottom + 1, (line) => plan.lineAfter(line));
    this.rows = rows && rows[1] > oldBottom ? [rows[0], Infinity] : rows;
    this.right = left + Math.max(oldWidth, sourceColumns.length) - 1;
    const columns = movedRun(left, left + oldWidth - 1, (column) => plan.columnAfter(column));
    this.columns = columns && sourceColumns.length !== oldWidth ? [columns[0], this.right] : columns;
    this.lost = lostNames(plan);
  }

  /** `tab` is the sheet that the pointer belongs to, if any. */
  check(pointer: Pointer, tab: string | undefined): void {
    const { what, text, reach } = pointer;
    const name = nameOf(this.sheet);
    const refuse = (fault: string): never => {
      throw refusal(this.sheet, `${what}${tab === undefined || tab === name ? "" : ` on ${quoted(tab)}`} ${fault}`);
    };
    const isPlace = pointer.kind === "place" || pointer.kind === "anchor";
    if (isPlace && tab !== name) return;
    const { references, words } = readFormula(text, reach);
    for (const reference of references) {
      const { sheets } = reference;
      const isOurs = sheets.length > 1 || (sheets[0] ?? tab ?? name).toLowerCase() === name.toLowerCase();
      if (!isOurs) continue;
      const fault = `${isPlace ? "is at" : "refers to"} ${quoted(reference.text)}`;
      if (this.isMoved(reference, pointer))
        refuse(what.endsWith(` ${reference.text}`) ? "would have to move" : `${fault}, and would have to move`);
      // `OFFSET` reaches cells that it does not name.
      if (words.includes("offset") && (this.rows ?? this.columns))
        refuse("uses OFFSET, and may refer to cells that move");
    }
    if (words.includes("indirect") && (this.rows ?? this.columns))
      refuse("uses INDIRECT, and may refer to cells that move");
    for (const table of this.tables) {
      const isNamed = words.includes(table.name.toLowerCase());
      if (!isNamed && !(tab === name && text.includes("["))) continue;
      if (isNamed && this.movesFields(table, text))
        refuse(`refers to the table ${quoted(table.name)}, whose columns move`);
      for (const [column, field] of this.lost) {
        if (column < table.area.left || column > table.area.right) continue;
        const written = field.replace(/[[\]#']/g, "'$&").toLowerCase();
        const isUsed = [`[${written}]`, `[@${written}]`].some((form) => text.toLowerCase().includes(form));
        if (isUsed || what === "a pivot table")
          refuse(`refers to the column ${quoted(field)} of ${quoted(table.name)}`);
      }
    }
  }

  /** Single fields are found by name. A whole table, or a run of its fields, is used by position. */
  private movesFields({ name, area }: Table, formula: string): boolean {
    if (!meets(this.columns, area.left, area.right)) return false;
    const uses = formula.toLowerCase().split(name.toLowerCase()).slice(1);
    return !uses.every((rest) => /^\[(\[#[^\]]+\], ?)*(\[(?:[^\]'#]|'.)+\]|(?:[^[\]'#]|'.)+)\]/.test(rest));
  }

  private isMoved(area: Area & { text: string }, { kind, what }: Pointer): boolean {
    const { rows, columns, plan } = this;
    const { top, bottom, left, right } = area;
    const isBeside = left > this.right || right < plan.left;
    // Notes under the data may be wider than it is.
    if (isBeside && (kind === "anchor" || bottom <= plan.oldBottom || !rows)) return false;
    if (what === "a merged range" && !isBeside && this.growsInto(area)) return true;
    const isTitleRow = what.includes("_xlnm.Print_Titles") && /!\$\d+:\$\d+$/.test(area.text);
    if (meets(columns, left, right) && bottom >= plan.top && !isTitleRow) return true;
    if (!rows || !meets(rows, top, bottom)) return false;
    if (kind === "rule") return !(top <= rows[0] && bottom >= Math.min(rows[1], MAX_ROWS));
    // A range that is written down to the last row stays as it is in a spreadsheet program too.
    return !(top <= rows[0] && /[A-Z]:\$?[A-Z]+$|\D1048576$/i.test(area.text) && kind === undefined);
  }

  /** A value in a merged range may be hidden. */
  private growsInto({ top, bottom, right }: Area): boolean {
    const { plan } = this;
    if (bottom < plan.top || top > plan.newBottom) return false;
    return bottom > plan.oldBottom || right >= plan.left + plan.oldWidth;
  }

  /** If not, the data at most grows, which concerns only its own sheet. */
  get concernsOtherSheets(): boolean {
    return this.rows !== undefined || this.columns !== undefined || (this.lost.size > 0 && this.tables.length > 0);
  }
}

export async function assertMovable(sheet: Sheet, plan: EditPlan): Promise<void> {
  const { parts } = sheet;
  const tables = await tablesOf(sheet);
  const judge = new Judge(
    sheet,
    plan,
    tables.filter((table) => followsData(table, plan)),
  );
  for (const table of tables) {
    if (followsData(table, plan)) continue;
    judge.check({ what: `the table ${quoted(table.name)}`, text: rangeOf(table.area), kind: "place" }, nameOf(sheet));
  }
  const seen = new Set<string>();
  const walk = async (path: string, tab: string | undefined): Promise<void> => {
    if (seen.has(path) || !parts.has(path)) return;
    seen.add(path);
    await parts.parseAll(path, new PointerFinder((pointer) => judge.check(pointer, tab), sheet.hasCalcChain));
    for (const link of (await relationshipsOf(parts, path)).values()) {
      // Some programs write a link within the workbook as an address.
      const [, inner] = link.kind === "hyperlink" ? link.path.split(/(?:^|\/)#/) : [];
      if (inner) judge.check({ what: "a link", text: inner }, tab);
      if (POINTING_PART.test(link.kind))
        await walk(link.path, sheet.tabs.find((each) => each.path === link.path)?.name ?? tab);
    }
  };
  await walk(sheet.path, nameOf(sheet));
  if (judge.concernsOtherSheets) await walk(sheet.main, undefined);
}
