import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { BIN, inFolder } from "../helpers/csvu.js";

function run(nodeFlags: string[], words: string[], input: string) {
  const settings = { input, encoding: "utf8", maxBuffer: Infinity } as const;
  return execFileSync(process.execPath, [...nodeFlags, BIN, ...words], settings);
}

test("the program runs from its source when V8 refuses the code cache", () => {
  // V8 refuses a cache that was made under other flags.
  expect(run(["--no-opt"], ["sort-rows", "--by-field", "a"], "a\ny\nx\n")).toBe("a\nx\ny\n");
});

/** Whether any script is given a code cache, when `setup` has run first. */
function usesCache(setup: string) {
  inFolder({
    "spy.cjs": `${setup};
      const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(code, options) {
          super(code, options);
          if (options.cachedData) require("node:fs").writeSync(1, "cache\\n");
        }
      };`,
  });
  const printed = run(["--require", "./spy.cjs"], ["sort-rows", "--by-field", "a"], "a\ny\nx\n");
  expect(printed.replaceAll("cache\n", "")).toBe("a\nx\ny\n");
  return printed.includes("cache");
}

test("the Node that built the program uses the code cache", () => {
  expect(usesCache("")).toBe(true);
});

test.each(["version", "arch", "platform", "execPath"])("a Node with another %s is not offered the cache", (fact) => {
  expect(usesCache(`Object.defineProperty(process, "${fact}", { value: "other" })`)).toBe(false);
});

test("with CSVU_DEBUG, a stack trace names source modules", () => {
  const settings = { input: "a\n1\n", encoding: "utf8", env: { CSVU_DEBUG: "1" } } as const;
  const { stderr } = spawnSync(process.execPath, [BIN, "count", "--unknown"], settings);
  expect(stderr).toContain("at parseStep (src/cli/arguments.ts)");
  expect(stderr).toContain("at async main (src/cli/main.ts)");
  expect(stderr).not.toMatch(/csvu:\d/);
});

test("every chunk sees the heap after it has grown", () => {
  const rows = Array.from({ length: 40_000 }, (_, index) => `${100_000 + index},${"x".repeat(1000)}\n`);
  const sorted = run([], ["sort-rows", "--by-field", "a"], `a,b\n${rows.toReversed().join("")}`);
  expect(sorted === `a,b\n${rows.join("")}`).toBe(true);
});
