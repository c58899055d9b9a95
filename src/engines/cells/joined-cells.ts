import { errorAt, quoted } from "../../core/diagnostics/index.js";
import { NumberList } from "../../core/spill/index.js";
import type { Row, Workspace } from "../../core/table/index.js";

/** No `--max-record-size` would read a larger cell back. */
const MAX_MIB = 256;
/** Very many short strings take far more memory than their text, so they are joined this many at a time. */
const PIECES = 4096;

/** Joins the cells of one field into one for each group, and refuses early if that would be too large. */
export class JoinedCells {
  private readonly sizes: NumberList;
  private readonly separatorSize: number;

  constructor(
    workspace: Workspace,
    private readonly field: { readonly index: number; readonly name: string },
    private readonly separator: string,
  ) {
    this.sizes = new NumberList(workspace);
    this.separatorSize = Buffer.byteLength(separator);
  }

  /** Counts the row's cell towards its group's. */
  measure(group: number, row: Row): void {
    const { index, name } = this.field;
    const size = this.sizes.increase(group, row.end(index) - row.start(index) + this.separatorSize);
    if (size - this.separatorSize <= MAX_MIB * 2 ** 20) return;
    throw errorAt(row, `the joined cells of field ${quoted(name)} pass ${MAX_MIB} MiB, the limit for one cell`, {
      hint: "make smaller groups, or leave the cells in rows of their own",
    });
  }

  join(cells: Iterable<string>): string {
    const done: string[] = [];
    let pieces: string[] = [];
    for (const cell of cells) {
      if (pieces.length === PIECES) {
        done.push(pieces.join(this.separator));
        pieces = [];
      }
      pieces.push(cell);
    }
    done.push(pieces.join(this.separator));
    return done.join(this.separator);
  }
}
