import { expect, it } from "vitest";
import { HeapFullError, Region, allocate, allocationCount, bytes, free } from "../../../src/core/kernel/index.js";

it("joins freed neighbours, in any order", () => {
  const pieces = [allocate(1000), allocate(1000), allocate(1000), allocate(1000)];
  for (const index of [0, 2, 1]) free(pieces[index]);
  const joined = allocate(3000);
  expect(joined).toBe(pieces[0]);
  [joined, pieces[3]].forEach(free);
  expect(allocationCount()).toBe(0);
});

it("keeps a region's bytes when the heap grows under it", () => {
  const region = new Region();
  region.reserve(16);
  bytes.write("kept", region.at);
  region.reserve(bytes.length + 1, 4);
  expect(bytes.toString("utf8", region.at, region.at + 4)).toBe("kept");
  region.dispose();
});

it("refuses more than the heap can hold", () => {
  expect(() => allocate(2 ** 31)).toThrow(HeapFullError);
});
