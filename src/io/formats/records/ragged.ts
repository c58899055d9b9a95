import { counted } from "../../../core/diagnostics/index.js";
import type { ReadSetup } from "../contract.js";
import { parseError } from "./errors.js";

interface RaggedAdvice {
  /** What `--lenient` puts between the cells that it joins. */
  readonly separator: string;
  /** The remedies for a row with too many cells, and with too few. */
  readonly long: string;
  readonly short?: string;
}

/** Accepts, repairs or refuses a row whose number of cells differs from the number of fields. */
export function fitRagged(setup: ReadSetup, cells: string[], width: number, line: number, advice: RaggedAdvice): void {
  if (cells.length === width) return;
  const { name: file, options, requests, notes } = setup;
  const sizes = `${counted(cells.length, "cell")} for ${counted(width, "field")}`;
  if (requests.onRagged) {
    requests.onRagged(cells.length, width, line);
    cells.splice(width);
  } else if (cells.length < width) {
    if (options.strict) throw parseError(setup, line, `the record has ${sizes}`, "correct it, or leave out --strict");
    const message = `a short row (${sizes}) was padded at its end${advice.short ? `; ${advice.short}` : ""}`;
    notes.warn(message, { file, line }, "short row");
  } else if (options.lenient) {
    notes.warn(`a long row (${sizes}) has its extra cells joined to the last`, { file, line }, "long row");
    cells.push(cells.splice(width - 1).join(advice.separator));
  } else {
    throw parseError(setup, line, `the record has ${sizes}`, advice.long);
  }
}
