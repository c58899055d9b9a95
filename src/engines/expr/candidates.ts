// A test on a cell's bytes, such as `$status === "paid"`, can pick a batch's rows before any code runs.
import type { AnyNode, Program } from "acorn";
import { bytes, ints } from "../../core/kernel/index.js";
import type { Batch, Row } from "../../core/table/index.js";

export interface TextTest {
  readonly index: number;
  readonly text: string;
  /** The comparison in the code, if it asks for equality. */
  readonly node: AnyNode | undefined;
}

export function hasText(row: Row, index: number, wanted: Uint8Array): boolean {
  const start = row.start(index);
  const { length } = wanted;
  if (row.end(index) - start !== length) return false;
  for (let at = 0; at < length; at++) if (bytes[start + at] !== wanted[at]) return false;
  return true;
}

/** The test that must hold for the code to be true, and that runs before all else: `test` or `test && …`. */
export function leadingTest<Test extends Pick<TextTest, "node">>(
  { body: [statement] }: Program,
  tests: readonly Test[],
): Test | undefined {
  let node: AnyNode | null | undefined = statement?.type === "ReturnStatement" ? statement.argument : undefined;
  while (node?.type === "LogicalExpression" && node.operator === "&&") node = node.left;
  return tests.find((test) => node && test.node === node);
}

/** Lists the rows whose cell has the length and the first four bytes of a text. No branch depends on a cell. */
export class TextCandidates {
  private positions = new Int32Array(0);
  private readonly length: number;
  private readonly word: number;
  private readonly mask: number;

  constructor(
    private readonly index: number,
    text: string,
  ) {
    const wanted = Buffer.from(text);
    this.length = wanted.length;
    this.word = Buffer.concat([wanted], 4).readInt32LE();
    this.mask = Buffer.alloc(4).fill(0xff, 0, Math.min(4, wanted.length)).readInt32LE();
  }

  /** Their positions in the batch, which last until the next call. */
  list(batch: Batch): Int32Array {
    if (this.positions.length < batch.length) this.positions = new Int32Array(2 * batch.length);
    return this.positions.subarray(0, this.fill(batch));
  }

  private fill(batch: Batch): number {
    const { positions, length, word, mask, index } = this;
    const heap = new DataView(bytes.buffer);
    let count = 0;
    for (let at = 0, end = batch.length; at < end; at++) {
      const cell = (batch.at(at).at >> 2) + 2 * index;
      const start = ints[cell]!;
      const difference = ((ints[cell + 1]! - start) ^ length) | ((heap.getInt32(start, true) & mask) ^ word);
      positions[count] = at;
      count += Math.clz32(difference) >> 5;
    }
    return count;
  }
}
