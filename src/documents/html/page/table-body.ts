// Virtual scrolling: only the rows near the screen are in the document, inside a frame with the estimated height of all
// rows.
//
// When the reader has scrolled some fraction of the frame, the point at that fraction of the rows is put at the same
// fraction of the screen. So the first row meets the top and the last meets the bottom, even if the estimate is wrong
// or the rows are taller than a browser allows an element to be.
import { MAX_RENDERED_ROWS, type Sheet } from "../sheet.js";
import type { Arrangement } from "../view.js";
import { lineCounts, rowElement } from "./rows.js";

/** In pixels. It is below every browser's limit, even on a high-density screen. */
const MAX_HEIGHT = 8_000_000;
/** Rows are redrawn after scrolling this many. It is even, so that stripes added by a style sheet stay in place. */
const STEP = 20;

export class TableBody {
  private readonly body: HTMLTableSectionElement;
  private readonly head: HTMLTableSectionElement;
  private readonly frame: HTMLElement;
  private readonly lines: Uint32Array;
  private readonly rowHeight: number;
  private readonly lineHeight: number;
  private shown: Arrangement = { rows: [], ranks: [] };
  /** The estimated top of each row, then the bottom of the last. Undefined while all rows are drawn. */
  private tops: Float64Array | undefined;
  private drawn = { from: 0, to: 0 };

  constructor(
    private readonly table: HTMLTableElement,
    private readonly sheet: Sheet,
  ) {
    this.body = table.tBodies[0]!;
    this.head = table.tHead!;
    this.frame = table.parentElement!;
    this.lines = lineCounts(sheet);
    this.rowHeight = this.measure("0") || 32;
    this.lineHeight = this.measure("0\n0") - this.measure("0");
  }

  show(shown: Arrangement, { whole = shown.rows.length <= MAX_RENDERED_ROWS } = {}): void {
    this.shown = shown;
    this.table.setAttribute("aria-rowcount", String(this.head.rows.length + shown.rows.length));
    this.frame.classList.toggle("windowed", !whole);
    this.tops = whole ? undefined : this.estimateTops();
    this.body.style.transform = "";
    this.draw(0, whole ? shown.rows.length : 0);
    this.follow();
  }

  /** Draws and positions the rows for the current scroll position. */
  follow(): void {
    const { tops, body, frame } = this;
    if (!tops) return;
    const count = this.shown.rows.length;
    const height = Math.min(tops[count]!, MAX_HEIGHT);
    const frameHeight = this.head.offsetHeight + height;
    frame.style.setProperty("--height", `${frameHeight}px`);
    const scrolled = -frame.getBoundingClientRect().top / Math.max(1, frameHeight - innerHeight);
    const share = Math.min(1, Math.max(0, scrolled));
    const point = share * tops[count]!;
    const at = rowAt(tops, point);

    const reach = Math.ceil(innerHeight / this.rowHeight / STEP + 1) * STEP;
    const middle = at - (at % STEP);
    const [from, to] = [Math.max(0, middle - reach), Math.min(count, middle + STEP + reach)];
    if (from !== this.drawn.from || to !== this.drawn.to) this.draw(from, to);

    const row = body.rows[at - from]!;
    const within = (point - tops[at]!) / (tops[at + 1]! - tops[at]!);
    const offset = row.offsetTop - body.rows[0]!.offsetTop + within * row.offsetHeight;
    body.style.transform = `translateY(${Math.round(share * height - offset)}px)`;
  }

  private measure(text: string): number {
    const cells = this.sheet.columns.map(() => text);
    this.body.replaceChildren(rowElement(this.sheet, 1, cells));
    return this.body.offsetHeight;
  }

  private estimateTops(): Float64Array {
    const tops = new Float64Array(this.shown.rows.length + 1);
    this.shown.rows.forEach((row, at) => {
      tops[at + 1] = tops[at]! + this.rowHeight + (this.lines[row]! - 1) * this.lineHeight;
    });
    return tops;
  }

  private draw(from: number, to: number): void {
    const { rows, ranks } = this.shown;
    const firstIndex = this.head.rows.length + 1;
    const elements = document.createDocumentFragment();
    for (let at = from; at < to; at++) {
      const texts = this.sheet.columns.map(({ cells }) => cells[rows[at]!]!);
      const element = rowElement(this.sheet, ranks[at]!, texts);
      element.setAttribute("aria-rowindex", String(firstIndex + at));
      elements.append(element);
    }
    this.body.replaceChildren(elements);
    this.drawn = { from, to };
  }
}

/** The last row that starts at or above the point. */
function rowAt(tops: Float64Array, point: number): number {
  let [low, high] = [0, tops.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (tops[middle]! <= point) low = middle;
    else high = middle - 1;
  }
  return low;
}
