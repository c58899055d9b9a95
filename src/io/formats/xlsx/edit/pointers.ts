// Walks a workbook's parts for everything that points at cells.
import { quoted } from "../../../../core/diagnostics/index.js";
import type { Attributes, XmlHandler } from "../../../../support/xml/index.js";
import { unescaped } from "../escapes.js";
import { MAX_COLUMNS, MAX_ROWS, columnName, columnOf } from "../grid.js";
import { BOOLEAN_FORMULA } from "../sheet-parser.js";
import { areaOf, spanning, type Reach } from "./formula-references.js";

export interface Pointer {
  /** What a user calls it, such as "the formula in B2". */
  readonly what: string;
  /** A formula, or a list of ranges. */
  readonly text: string;
  /** A `rule` holds for each of its cells alike, and an `anchor` only says where something is drawn. */
  readonly kind?: "rule" | "anchor" | "place" | undefined;
  readonly reach?: Reach | undefined;
}

type Place = readonly [attribute: string, what: string, kind?: Pointer["kind"]];

/** The elements with an attribute that holds ranges or a formula. */
const ATTRIBUTES: ReadonlyMap<string, readonly Place[]> = new Map<string, readonly Place[]>([
  ["mergeCell", [["ref", "a merged range", "place"]]],
  [
    "hyperlink",
    [
      ["ref", "a link", "place"],
      ["location", "a link"],
    ],
  ],
  ["comment", [["ref", "a comment", "place"]]],
  ["threadedComment", [["ref", "a comment", "place"]]],
  ["conditionalFormatting", [["sqref", "a conditional format", "rule"]]],
  ["cfvo", [["val", "a conditional format"]]],
  ["dataValidation", [["sqref", "a validation rule", "rule"]]],
  ["protectedRange", [["sqref", "a protected range", "rule"]]],
  ["inputCells", [["r", "a scenario", "place"]]],
  ["singleXmlCell", [["r", "an XML mapping", "place"]]],
  ["location", [["ref", "a pivot table", "place"]]],
  ["sp", [["textlink", "a shape"]]],
  ["formControlPr", ["fmlaLink", "fmlaRange", "fmlaGroup", "fmlaTxbx"].map((name) => [name, "a control"])],
  ["controlPr", ["linkedCell", "listFillRange"].map((name) => [name, "a control"])],
]);

/** The elements that say what the formulas and ranges inside them belong to. */
const OWNERS: ReadonlyMap<string, string> = new Map([
  ["chartSpace", "a chart"],
  ["conditionalFormatting", "a conditional format"],
  ["dataValidation", "a validation rule"],
  ["sparklineGroup", "a sparkline"],
  ["table", "a table's formula"],
]);

const FORMULA = /^(f|formula[12]?|sqref|definedName|calculatedColumnFormula|totalsRowFormula)$/;
/** The reach of a formula whose cells are not known. */
const ANYWHERE: Reach = { rows: MAX_ROWS, columns: MAX_COLUMNS };

function reachOf(ranges: string): Reach {
  const areas = ranges.trim().split(/\s+/);
  const { top, bottom, left, right } = areas.map((range) => areaOf(range)).reduce(spanning);
  return { rows: bottom - top, columns: right - left };
}

const onSheet = (sheet: string, range: string): string => `'${sheet.replaceAll("'", "''")}'!${range}`;

/** Reports the pointers in one part, of any kind. */
export class PointerFinder implements XmlHandler {
  private owner = "a formula";
  private reach: Reach | undefined;
  private attributes: Attributes = {};
  private content = "";
  private row = 0;
  private column = -1;
  private isInCell = false;
  /** The columns and rows of a drawing's corners, from 0. */
  private corners: number[] = [];

  constructor(
    private readonly found: (pointer: Pointer) => void,
    private readonly hasCalcChain: boolean,
  ) {}

  open(name: string, attributes: Attributes, parent: string | undefined): void {
    [this.attributes, this.content] = [attributes, ""];
    const { r, ref, sqref, sheet } = attributes;
    if (name === "c" && parent === "row") {
      [this.column, this.isInCell] = [r === undefined ? this.column + 1 : columnOf(r), true];
    } else if (name === "row" && parent === "sheetData") [this.row, this.column] = [Number(r ?? this.row + 1), -1];
    else if (name === "worksheetSource" || name === "rangeSet" || name === "dataRef") {
      const text = ref === undefined ? (attributes.name ?? "") : sheet ? onSheet(unescaped(sheet), ref) : ref;
      this.found({ what: name === "dataRef" ? "a consolidation" : "a pivot table", text });
    } else if (OWNERS.has(name)) {
      this.owner = OWNERS.get(name)!;
      // A rule in an extension gives its cells only after its formulas.
      const isRule = name === "conditionalFormatting" || name === "dataValidation";
      this.reach = sqref ? reachOf(sqref) : isRule ? ANYWHERE : name === "table" && ref ? reachOf(ref) : undefined;
    }
    for (const [key, what, kind] of ATTRIBUTES.get(name) ?? []) {
      if (attributes[key]) this.found({ what, text: attributes[key], kind });
    }
  }

  text(text: string): void {
    this.content += text;
  }

  close(name: string): void {
    if (name === "c") this.isInCell = false;
    else if (name === "f" && this.isInCell) this.cellFormula();
    else if (FORMULA.test(name)) this.formula(name);
    else if ((name === "col" || name === "row") && this.content.trim()) this.corners.push(Number(this.content));
    else if (name.endsWith("CellAnchor") || name === "anchor") this.anchor();
    this.content = "";
  }

  private cellFormula(): void {
    const { t: type, ref, r1, r2 } = this.attributes;
    if (!this.hasCalcChain && ref === undefined && BOOLEAN_FORMULA.test(this.content)) return;
    const cell = columnName(this.column) + this.row;
    const what = `the formula in ${cell}`;
    this.found({ what, text: this.content, reach: type === "shared" && ref ? reachOf(ref) : undefined });
    // The calculation chain lists each formula by its cell, so even one without references must stay where it is.
    this.found({ what, text: [ref ?? cell, r1, r2].join(" "), kind: "place" });
  }

  private formula(element: string): void {
    const { owner, content: text, reach } = this;
    if (element !== "definedName") {
      const isRule = reach !== undefined && owner !== OWNERS.get("table");
      return this.found({
        what: owner,
        text,
        kind: isRule ? "rule" : undefined,
        reach: element === "sqref" ? undefined : reach,
      });
    }
    const { name = "" } = this.attributes;
    // This name follows its filter.
    if (name === "_xlnm._FilterDatabase") return;
    const what = name === "_xlnm.Print_Area" ? "the print area" : `the name ${quoted(name)}`;
    this.found({ what, text, reach: ANYWHERE });
  }

  private anchor(): void {
    const [left, top, right = left, bottom = top] = this.corners.splice(0);
    if (left === undefined || top === undefined) return;
    const text = `${columnName(left)}${top + 1}:${columnName(right!)}${bottom! + 1}`;
    this.found({ what: "a chart or drawing", text, kind: "anchor" });
  }
}
