import { NumberList, RowStore } from "../../../core/spill/index.js";
import { RowMaker } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkSize } from "../records/errors.js";
import { unescaped } from "./escapes.js";
import type { Parts } from "./parts.js";

/** The strings that cells refer to by number, kept within `--memory`. */
export class SharedStrings {
  private readonly store: RowStore;
  private readonly references: NumberList;

  constructor(private readonly setup: ReadSetup) {
    this.store = new RowStore(setup.workspace);
    this.references = new NumberList(setup.workspace);
  }

  async load(parts: Parts, path: string): Promise<void> {
    const maker = new RowMaker(this.setup.workspace, 1);
    let string = "";
    let isPiece = false;
    // Text under `rPh` is only a guide to pronunciation.
    let isGuide = false;
    await parts.parseAll(path, {
      open: (name) => {
        isGuide ||= name === "rPh";
        isPiece = name === "t" && !isGuide;
      },
      text: (text) => {
        if (isPiece) checkSize(this.setup, (string += unescaped(text)).length, 0);
      },
      close: (name) => {
        isPiece = false;
        if (name === "rPh") isGuide = false;
        if (name !== "si") return;
        this.references.set(this.store.length, this.store.add(maker.make([string])));
        string = "";
      },
    });
  }

  has(index: number): boolean {
    return Number.isInteger(index) && index >= 0 && index < this.store.length;
  }

  get(index: number): string {
    return this.store.get(this.references.get(index)).ownText(0);
  }
}
