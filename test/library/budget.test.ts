import { expect, test } from "vitest";
import { Workspace } from "../../src/core/table/index.js";
import { ThreadBudget } from "../../src/library/budget.js";

const M = 2 ** 20;

function onTwoThreads(first = 512 * M, second = 512 * M) {
  const budget = new ThreadBudget();
  const other = new ThreadBudget(budget.counters, 1);
  return { budget, a: new Workspace(first, budget), b: new Workspace(second, other) };
}

test("a single call gets its whole budget, whether that is smaller or larger than the shared one", () => {
  for (const size of [M, 512 * M, 1024 * M]) {
    const { a } = onTwoThreads(size);
    expect([a.take(size), a.take(1), a.budget]).toEqual([true, false, size]);
  }
});

test("two large calls get equal shares of memory, and one gets the rest when the other ends", () => {
  const { a, b, budget } = onTwoThreads();
  expect([a.take(500 * M), b.take(100 * M), a.take(M)]).toEqual([true, false, false]);
  a.release(500 * M);
  expect([a.take(256 * M), b.take(257 * M), b.take(256 * M)]).toEqual([true, false, true]);
  a.dispose();
  expect(b.take(256 * M)).toBe(true);
  b.dispose();
  b.dispose();
  expect([budget.used, budget.holders]).toEqual([0, 0]);
});

test("a small call neither spills for a large one nor takes half of its share", () => {
  const { a, b } = onTwoThreads();
  expect([a.take(512 * M), b.take(M), a.budget]).toEqual([true, true, 512 * M]);
});

test("what a dead worker held is free again", () => {
  const { a, b, budget } = onTwoThreads();
  b.take(512 * M);
  budget.clear(1);
  expect(a.take(512 * M)).toBe(true);
});
