// Finds one table among the tags of a page. Pages often leave out end tags, so cells and rows begin at start tags.
import type { ReadSetup } from "../contract.js";
import { parseError } from "../records/errors.js";
import type { Grid } from "./grid.js";
import type { Attributes, TagHandler } from "./tags.js";

const UNSHOWN = new Set(["script", "style", "template", "title", "iframe"]);
const SECTIONS = new Set(["thead", "tbody", "tfoot"]);
const BLOCKS = new Set("p div li ul ol dl dt dd h1 h2 h3 h4 h5 h6 hr pre blockquote table caption tr".split(" "));

/** Tables are numbered in the order of their start tags. One inside a cell is also a part of that cell's text. */
export class TableFinder implements TagHandler {
  /** How many tables have started. */
  count = 0;
  /** How many tables are open, from the wanted one inwards. */
  depth = 0;
  private unshown: string | undefined;
  private isPreformatted = false;
  /** The tables of `to-html` show every space. */
  private isOwn = false;
  private lastOpened = "";
  /** The start of what the page says to a browser without scripts. */
  private notice = "";

  constructor(
    private readonly setup: ReadSetup,
    private readonly wanted: number,
    private readonly grid: Grid,
  ) {}

  open(name: string, attributes: Attributes): void {
    const { grid } = this;
    if (this.unshown !== undefined) return;
    if (UNSHOWN.has(name)) return void (this.unshown = name);
    if (name !== "p") this.lastOpened = name;
    if (name === "table") {
      // Outside a cell, a table cannot hold another, so its end tag was left out.
      if (this.depth === 1 && !grid.cell) this.close(name);
      if (++this.count === this.wanted) return this.start(attributes);
      if (this.depth > 0) this.depth++;
    }
    if (this.depth === 0) return;
    const isCell = name === "td" || name === "th";
    if (this.depth === 1) {
      if (isCell) this.isPreformatted = false;
      if (isCell) return grid.startCell(name, attributes);
      if (name === "tr") return grid.startRow();
      if (SECTIONS.has(name)) return grid.startSection(name);
    }
    if (name === "pre") this.isPreformatted = true;
    if (name === "br") grid.cell?.breakLine(this.isOwn);
    else if (isCell || BLOCKS.has(name)) grid.cell?.separate(isCell ? " " : "\n");
  }

  close(name: string): void {
    const { grid } = this;
    if (this.unshown !== undefined) return void (name === this.unshown && (this.unshown = undefined));
    if (this.depth === 0) return;
    if (name === "table" && --this.depth === 0) return grid.end();
    if (this.depth === 1) {
      if (name === "td" || name === "th") return grid.endCell();
      if (name === "tr") return grid.endRow();
      if (SECTIONS.has(name)) return grid.startSection("tbody");
    }
    if (name === "pre") this.isPreformatted = false;
    if (name === "br") grid.cell?.breakLine(this.isOwn);
    else if (BLOCKS.has(name)) grid.cell?.separate("\n");
  }

  text(text: string): void {
    if (this.unshown !== undefined) return;
    if (this.depth > 0) this.grid.addText(text, this.isOwn || this.isPreformatted);
    else if (this.lastOpened === "noscript") this.notice += text.slice(0, 100 - this.notice.length);
  }

  private start(attributes: Attributes): void {
    this.depth = 1;
    this.isOwn = attributes.get("class") === "csvtable";
    if (!this.isOwn || !this.notice.startsWith("Only the first")) return;
    const hint = "read the file that it was made from, or write the page with to-html --fragment";
    throw parseError(
      this.setup,
      undefined,
      "the page's table has only its first rows, and a script adds the rest",
      hint,
    );
  }
}
