import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { allocationCount } from "../../../src/core/kernel/index.js";
import {
  KeyBuckets,
  KeyBytes,
  KeyIndex,
  NumberList,
  RowSorter,
  RowStore,
  TempFile,
} from "../../../src/core/spill/index.js";
import { RowMaker, Workspace } from "../../../src/core/table/index.js";

const PLENTY = 2 ** 28;
const range = (length) => Array.from({ length }, (_, index) => index);
const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

afterEach(() => vi.restoreAllMocks());

/** Also checks that the disk is used exactly when memory is short, and that the heap is given back. */
function within(budget, use) {
  const write = vi.spyOn(TempFile.prototype, "write");
  const before = allocationCount();
  const workspace = new Workspace(budget);
  use(workspace, new RowMaker(workspace, 2));
  workspace.dispose();
  expect(write.mock.calls.length > 0).toBe(budget < PLENTY);
  expect(allocationCount()).toBe(before);
}

describe.each([1, 100_000, PLENTY])("with a budget of %i bytes", (budget) => {
  it("a store gives back cells, nulls and lines, in order and by reference", () => {
    const rows = range(3000).map((n) => ["x".repeat(n === 1500 ? 700_000 : n % 300), n % 7 ? `é${n}` : null]);
    const cellsOf = (row) => [row.text(0), row.isNull(1) ? null : row.text(1)];
    within(budget, (workspace, maker) => {
      const store = new RowStore(workspace);
      const references = rows.map((cells, n) => store.add(maker.make(cells, n + 2)));
      expect(Array.from(store, cellsOf)).toEqual(rows);
      expect(Array.from(store, (row) => row.line)).toEqual(rows.map((_, n) => n + 2));
      expect(references.toReversed().map((reference) => cellsOf(store.get(reference)))).toEqual(rows.toReversed());
    });
  });

  it("buckets count each group's different keys, whatever their length", () => {
    const keys = range(9000).map((n) => `${n}é`.padEnd(n === 4000 ? 1_200_000 : n % 270, "k"));
    within(budget, (workspace, maker) => {
      const buckets = new KeyBuckets(workspace);
      const add = (group, key) => {
        const row = maker.make([key, ""]);
        buckets.add(group, row.start(0), row.end(0) - row.start(0));
      };
      keys.forEach((key, n) => add(n % 3, key));
      for (const key of keys.toReversed()) add(0, key);
      const counts = new NumberList(workspace);
      buckets.drain(counts, true);
      expect(range(4).map((group) => counts.get(group))).toEqual([9000, 3000, 3000, 0]);
    });
  });

  it("an index numbers keys in order of first appearance", () => {
    const ids = range(12_000);
    within(budget, (workspace, maker) => {
      const index = new KeyIndex(workspace);
      const row = (n) => maker.make([`${n % 111}`, `${Math.floor(n / 111)}${"k".repeat(n % 40)}`]);
      expect([...ids, ...ids].map((n) => index.add(row(n), [0, 1]))).toEqual([...ids, ...ids]);
      expect([11_999, 12_000].map((n) => index.find(row(n), [0, 1]))).toEqual([11_999, -1]);
    });
  });

  it("a list holds what was set, and 0 elsewhere", () => {
    within(budget, (workspace) => {
      const list = new NumberList(workspace);
      for (const n of range(1000)) list.set(n * 101, n + 0.5);
      expect(range(1000).map((n) => list.get(n * 101) + list.get(n * 101 + 1))).toEqual(
        range(1000).map((n) => n + 0.5),
      );
    });
  });

  it.each([false, true])("a sorter is stable and orders by code point (reverse: %s)", (reverse) => {
    const piece = fc.constantFrom("\0", "\x01", "a", "b", "\uffee", "😀", "a shared prefix");
    const keys = fc.sample(fc.array(piece, { maxLength: 4 }), { seed: 6, numRuns: 4000 });
    const rows = keys.map((pieces, n) => [pieces.join(""), `${n}`]);
    within(budget, (workspace, maker) => {
      const [sorter, key] = [new RowSorter(workspace), new KeyBytes(workspace)];
      for (const cells of rows) {
        const row = maker.make(cells);
        sorter.add(row, key.clear().cell(row, 0, reverse));
      }
      const sorted = rows.toSorted(([a], [b]) => (reverse ? byCodePoint(b, a) : byCodePoint(a, b)));
      expect(Array.from(sorter, (row) => row.texts())).toEqual(sorted);
    });
  });
});

describe.each([20 * 2 ** 20, PLENTY])("with records for several runs and a budget of %i bytes", (budget) => {
  // Keys tie, or differ in the first eight bytes, in the next eight, or later.
  const keyOf = (n) => `${"k".repeat((n * 7) % 23)}${(n * 7919) % 211}`;
  const ids = range(50_000);
  const expected = ids.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));

  it.each([0, 3000])("a sorter is stable and keeps lines, given parts of %i rows", (partRows) => {
    within(budget, (workspace, maker) => {
      const other = new Workspace(PLENTY);
      const [sorter, helper, key] = [new RowSorter(workspace), new RowSorter(other), new KeyBytes(workspace)];
      for (const n of ids) {
        const isHelped = partRows > 0 && n < 48_000 && Math.floor(n / partRows) % 3 > 0;
        const row = maker.make([keyOf(n), `${n}`.padEnd(600)], isHelped ? 1 + (n % partRows) : 1 + n);
        (isHelped ? helper : sorter).add(row, key.clear().cell(row, 0));
        if (isHelped && (n + 1) % partRows === 0) sorter.merge(helper.take(), n + 1 - partRows);
      }
      other.dispose();
      expect(Array.from(sorter, (row) => [Number(row.text(1)), row.line])).toEqual(expected.map((n) => [n, n + 1]));
    });
  });
});

it("a sorter that has spilled leaves most of the budget to what takes its rows", () => {
  const budget = 20 * 2 ** 20;
  within(budget, (workspace, maker) => {
    const [sorter, key] = [new RowSorter(workspace), new KeyBytes(workspace)];
    for (const n of range(3700)) sorter.add(maker.make(["x".repeat(10_000), ""]), key.clear().number(-n));
    const rows = sorter[Symbol.iterator]();
    rows.next();
    expect(workspace.take(0.75 * budget)).toBe(true);
    rows.return();
  });
});

it("a sorter merges few runs at once if their records are large", () => {
  within(1, (workspace, maker) => {
    const [sorter, key] = [new RowSorter(workspace), new KeyBytes(workspace)];
    const cell = "x".repeat(17 * 2 ** 20);
    for (const n of range(9)) sorter.add(maker.make([`${n}`, cell]), key.clear().number(-n));
    const before = allocationCount();
    const seen = Array.from(sorter, (row) => [Number(row.text(0)), allocationCount() - before]);
    expect(seen.map(([n]) => n)).toEqual(range(9).reverse());
    // A window for each run is a piece of the heap.
    expect(Math.max(...seen.map(([, pieces]) => pieces))).toBeLessThan(6);
  });
});
