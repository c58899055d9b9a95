import { expect, test } from "vitest";
import { Workspace } from "../../../src/core/table/index.js";
import { GroupedNumbers } from "../../../src/engines/aggregate/grouped-numbers.js";
import { sampledPair } from "../../../src/engines/aggregate/select-ranks.js";

const LENGTH = 50_000;

function select(make, rank, most) {
  const workspace = new Workspace(1);
  const numbers = Array.from({ length: LENGTH }, (_, at) => make(at));
  const list = new GroupedNumbers(workspace);
  for (const value of numbers) list.add(0, value);
  const found = sampledPair(list, LENGTH, rank, most);
  workspace.dispose();
  numbers.sort((a, b) => a - b);
  return { found, wanted: [numbers[rank], numbers[rank + 1] ?? numbers[rank]] };
}

test.for([0, 12_499, 24_999, LENGTH - 1])("finds rank %i as a sort does, with and without ties", (rank) => {
  for (const make of [(at) => (at * 7919) % 50_021, (at) => (at * 7919) % 21, () => -1.5]) {
    const { found, wanted } = select(make, rank, LENGTH);
    expect(found).toEqual(wanted);
  }
});

test("gives up if the sample is misleading, or too many numbers lie near the rank", () => {
  expect(select((at) => (at % 4 === 0 ? 0 : at), 25_000, LENGTH).found).toBeUndefined();
  expect(select((at) => at, 25_000, 10).found).toBeUndefined();
});
