// Adds a sheet to a workbook, or replaces one. Every part that this does not concern is copied as it is.
import { posix } from "node:path";
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { attribute, withAttribute, type Element } from "../../../support/xml/index.js";
import type { ZipMember } from "../../../support/zip/index.js";
import type { CellSet } from "./edit/cell-set.js";
import { sheetWithoutResults, staleResults } from "./edit/stale-results.js";
import { escaped, unescaped } from "./escapes.js";
import { linksIn, linksOf, linksPath, treeOf, type Link } from "./package-links.js";
import { FILTER_NAME, contentType, filterFormula, stylesMember, type Book } from "./package-xml.js";
import { childrenOf, removeChildren, type PartTree } from "./part-tree.js";
import type { Parts } from "./parts.js";
import { planReplacement } from "./replaced-sheet.js";
import { Styles, newStyles } from "./styles.js";
import type { Sheet } from "./workbook.js";

const CONTENT_TYPES = "[content_types].xml";
const SECTIONS =
  "fileVersion fileSharing workbookPr AlternateContent revisionPtr workbookProtection bookViews sheets functionGroups externalReferences definedNames calcPr".split(
    " ",
  );
/** These names describe the old cells of a sheet. */
const LAYOUT_NAME = /^_xlnm\.(_FilterDatabase|Print_Area|Print_Titles)$/i;

function firstFree(make: (number: number) => string, isTaken: (name: string) => boolean): string {
  let number = 1;
  while (isTaken(make(number))) number++;
  return make(number);
}

export class ExistingBook implements Book {
  readonly namespace: string;
  readonly styles: Styles;
  /** The part of the sheet that has the name already, if one has. */
  readonly oldPath: string | undefined;
  private readonly main: string;
  private readonly workbook: PartTree;
  private readonly links: PartTree;
  private readonly types: PartTree;
  private readonly stylesPath: string;
  private readonly idKey: string;
  private readonly dropped = new Set<string>();
  private readonly stale = new Map<string, CellSet>();
  private tab: Element | undefined;

  constructor(
    private readonly parts: Parts,
    readonly from1904: boolean,
    private readonly name: string,
  ) {
    this.main = linksOf(parts, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
    this.workbook = treeOf(parts, this.main, SECTIONS);
    this.links = treeOf(parts, linksPath(this.main));
    this.types = treeOf(parts, CONTENT_TYPES);
    const { root } = this.workbook;
    this.namespace = attribute(root, root.name.includes(":") ? `xmlns:${root.name.split(":")[0]}` : "xmlns") ?? "";
    this.idKey = /\s([^\s=]+:id)\s*=/.exec(this.tabs.map((tab) => tab.attributes).join(""))![1]!;
    this.stylesPath = this.linkOf("styles")?.path ?? this.addPart("styles", "styles").path;
    const styles = parts.has(this.stylesPath) ? treeOf(parts, this.stylesPath).bytes() : newStyles(this.namespace);
    this.styles = new Styles(styles);
    this.tab = this.tabs.find((tab) => this.nameOf(tab).toLowerCase() === name.toLowerCase());
    if (!this.tab) return;
    const link = linksIn(this.links, this.main).find(({ id }) => id === attribute(this.tab!, this.idKey));
    if (link?.kind !== "worksheet") {
      const message = `the workbook has a chart or other tab named ${quoted(name)}`;
      throw new CsvuError(message, { code: "conflict", file: parts.setup.name, hint: "give the sheet another name" });
    }
    this.oldPath = link.path;
  }

  /** Takes out what belonged to the old sheet. True if formulas elsewhere must then be calculated again. */
  async clearOldSheet(tabs: Sheet["tabs"]): Promise<boolean> {
    const { parts, workbook } = this;
    const { dropped, hadFormulas } = await planReplacement(parts, this.name, this.oldPath!);
    for (const path of dropped) this.dropped.add(path);
    // Excel calls a workbook damaged if this list has a cell without a formula, and makes the list anew if it is absent.
    const chain = this.linkOf("calcChain");
    if (chain && hadFormulas) {
      this.dropped.add(chain.path);
      removeChildren(this.links.root, (child) => child === chain.element);
    }
    removeChildren(this.types.root, (type) =>
      this.dropped.has(attribute(type, "PartName")?.slice(1).toLowerCase() ?? ""),
    );
    const position = String(this.tabs.indexOf(this.tab!));
    const isLayout = (name: Element): boolean =>
      attribute(name, "localSheetId") === position && LAYOUT_NAME.test(attribute(name, "name") ?? "");
    for (const names of childrenOf(workbook.root, "definedNames")) removeChildren(names, isLayout);
    const { path } = tabs.find((tab) => tab.path.toLowerCase() === this.oldPath)!;
    const stale = await staleResults({ parts, main: this.main, tabs }, path, "replaced");
    if (!stale.hasFormulas) return false;
    const calculation = workbook.section("calcPr");
    // The second of these tells the reader that the stored results are stale.
    for (const [key, value] of Object.entries({ fullCalcOnLoad: 1, calcCompleted: 0 }))
      calculation.attributes = `${withAttribute(calculation, key, undefined)} ${key}="${value}"`;
    for (const [other, cells] of stale.cells) this.stale.set(other.toLowerCase(), cells);
    return true;
  }

  members(sheet: Iterable<string>, filter: string | undefined): ZipMember[] {
    const { parts, workbook, stylesPath } = this;
    const path = this.oldPath ?? this.addTab();
    const names = workbook.section("definedNames");
    if (filter !== undefined) {
      const attributes = ` name="${FILTER_NAME}" localSheetId="${this.tabs.indexOf(this.tab!)}" hidden="1"`;
      names.children.push(workbook.make("definedName", attributes, [filterFormula(this.nameOf(this.tab!), filter)]));
    }
    if (childrenOf(names, "definedName").length === 0) removeChildren(workbook.root, (child) => child === names);
    const trees = new Map([
      [this.main, workbook],
      [linksPath(this.main), this.links],
      [CONTENT_TYPES, this.types],
    ]);
    const others = parts.paths.filter((other) => !this.dropped.has(other) && other !== path && other !== stylesPath);
    const spelled = (part: string): string => (parts.has(part) ? parts.entry(part).name : part);
    return [
      ...others.map((other): ZipMember => {
        const [tree, stale] = [trees.get(other), this.stale.get(other)];
        if (stale) return { name: spelled(other), content: sheetWithoutResults(parts.entry(other).stream(), stale) };
        return tree?.isChanged ? { name: spelled(other), content: [tree.bytes()] } : parts.entry(other);
      }),
      { name: spelled(path), content: sheet },
      stylesMember(spelled(stylesPath), this.styles),
    ];
  }

  private get tabs(): Element[] {
    return childrenOf(this.workbook.section("sheets"), "sheet");
  }

  private nameOf(tab: Element): string {
    return unescaped(attribute(tab, "name") ?? "");
  }

  private linkOf(kind: string): Link | undefined {
    return linksIn(this.links, this.main).find((link) => link.kind === kind);
  }

  /** Lists a new part, whose name starts with `stem`. */
  private addPart(kind: string, stem: string): Pick<Link, "id" | "path"> {
    const { links, types } = this;
    const beside = (target: string): string => posix.join(posix.dirname(this.main), target);
    const listed = linksIn(links, this.main).map(({ path }) => path);
    const isTaken = (path: string): boolean =>
      this.parts.has(path) || this.parts.has(linksPath(path)) || listed.includes(path);
    // Some readers look for the styles only under their usual name.
    const target = firstFree(
      (n) => `${stem}${n === 1 && kind === "styles" ? "" : n}.xml`,
      (name) => isTaken(beside(name)),
    );
    const ids = childrenOf(links.root, "Relationship").map((link) => attribute(link, "Id"));
    const id = firstFree(
      (n) => `rId${n}`,
      (name) => ids.includes(name),
    );
    // Strict and Transitional workbooks spell the start of a type differently.
    const type = attribute(this.linkOf("worksheet")!.element, "Type")!.replace(/[^/]*$/, kind);
    const path = beside(target);
    links.root.children.push(links.make("Relationship", ` Id="${id}" Type="${escaped(type)}" Target="${target}"`));
    removeChildren(types.root, (other) => attribute(other, "PartName")?.toLowerCase() === `/${path}`);
    types.root.children.push(
      types.make("Override", ` PartName="/${escaped(path)}" ContentType="${contentType(kind)}"`),
    );
    return { id, path };
  }

  private addTab(): string {
    const { workbook, idKey, tabs } = this;
    const { id, path } = this.addPart("worksheet", "worksheets/sheet");
    const number = tabs.reduce((most, tab) => Math.max(most, Number(attribute(tab, "sheetId")) || 0), 0) + 1;
    // Some programs declare the prefix of the id on each sheet's own tag.
    const declaration = `xmlns:${idKey.split(":")[0]}`;
    const address = tabs.map((tab) => attribute(tab, declaration)).find(Boolean);
    const declared = address === undefined ? "" : ` ${declaration}="${escaped(address)}"`;
    this.tab = workbook.make("sheet", `${declared} name="${escaped(this.name)}" sheetId="${number}" ${idKey}="${id}"`);
    workbook.section("sheets").children.push(this.tab);
    return path;
  }

  /** Whether a spreadsheet program would let nobody add or remove a sheet. */
  get isStructureLocked(): boolean {
    const [protection] = childrenOf(this.workbook.root, "workbookProtection");
    return protection !== undefined && /^(1|true)$/.test(attribute(protection, "lockStructure") ?? "");
  }
}
