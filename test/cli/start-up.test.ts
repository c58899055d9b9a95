import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

function run(nodeFlags: string[], words: string[], input: string) {
  const settings = { input, encoding: "utf8", maxBuffer: Infinity } as const;
  return execFileSync(process.execPath, [...nodeFlags, "bin/csvu.js", ...words], settings);
}

test("the program runs from its source when V8 refuses the code cache", () => {
  // V8 refuses a cache that was made under other flags, as it does one from another version.
  expect(run(["--no-opt"], ["sort-rows", "--by-field", "a"], "a\ny\nx\n")).toBe("a\nx\ny\n");
});

test("every chunk sees the heap after it has grown", () => {
  const rows = Array.from({ length: 40_000 }, (_, index) => `${100_000 + index},${"x".repeat(1000)}\n`);
  const sorted = run([], ["sort-rows", "--by-field", "a"], `a,b\n${rows.toReversed().join("")}`);
  expect(sorted === `a,b\n${rows.join("")}`).toBe(true);
});
