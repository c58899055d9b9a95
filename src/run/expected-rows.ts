// `--expect`: how many rows an edit may touch.
import { counted, placePrefix, quoted, usageError } from "../core/diagnostics/index.js";
import { refusal } from "./refusal.js";

export class ExpectedRows {
  private readonly least: number;
  private readonly most: number;

  constructor(private readonly given: string) {
    const [, from, to = from] = /^\s*(\d+)\s*(?:-\s*(\d*)\s*)?$/.exec(given) ?? [];
    [this.least, this.most] = [Number(from), to === "" ? Infinity : Number(to)];
    if (!(this.least <= this.most))
      throw usageError(`--expect cannot be ${quoted(given)}`, "give a number of rows or a rising range: 1, 0-5 or 1-");
  }

  check(touched: number, file: string | undefined): void {
    if (touched >= this.least && touched <= this.most) return;
    const reason = `the edit touches ${counted(touched, "row")}, but --expect is ${this.given}, so nothing was written`;
    throw refusal([placePrefix({ file }) + reason], "conflict");
  }
}
