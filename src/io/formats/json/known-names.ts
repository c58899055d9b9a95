// The members' names that records have had, as a tree in the heap, where the kernel finds them.
import { Arena, bytes, ints } from "../../../core/kernel/index.js";

// The places of a node's u32, as in `kernel/assembly/json-records.ts`.
const LENGTH = 0;
const FIELD = 1;
const CHILD = 2;
const SIBLING = 3;
const HEAD = 24;

export class KnownNames {
  private readonly nodes = new Arena(16_384);
  readonly root = this.node(0, 0);

  /** `start`..`end` is the name as JSON, quotes included. Returns the address of its node. */
  add(parent: number, start: number, end: number): number {
    const node = this.node(start, end);
    ints[(node >> 2) + SIBLING] = ints[(parent >> 2) + CHILD]!;
    ints[(parent >> 2) + CHILD] = node;
    return node;
  }

  setField(node: number, index: number): void {
    ints[(node >> 2) + FIELD] = index;
  }

  dispose(): void {
    this.nodes.dispose();
  }

  private node(start: number, end: number): number {
    const size = HEAD + 4 * Math.ceil((end - start) / 4);
    this.nodes.reserve(size);
    const node = this.nodes.next;
    this.nodes.next += size;
    bytes.fill(0, node, node + HEAD).copyWithin(node + HEAD, start, end);
    ints[(node >> 2) + LENGTH] = end - start;
    this.setField(node, -1);
    return node;
  }
}
