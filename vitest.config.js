import { defineConfig } from "vitest/config";

/** These change what their whole process shares, count the heap's allocations, or leave work to the garbage collector. */
const ISOLATED = [
  "test/commands/every-command.test.ts",
  "test/core/{kernel,spill}/*.test.ts",
  "test/docs/contributing.test.ts",
  "test/engines/aggregate/aggregates.test.ts",
  "test/io/output/access.test.ts",
  "test/library/**/*.test.ts",
];

export default defineConfig({
  test: {
    // Processes and not threads, because tests change the working folder.
    pool: "forks",
    // Vitest would leave one core idle, which on two doubles the time.
    maxWorkers: "100%",
    // Where it is free to choose, Vitest may print failures only, and a long run then looks like a hang.
    reporters: ["default"],
    setupFiles: ["test/helpers/deadline.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      // Loading and warming up the source again for each file is slow, so most files share a process.
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: "isolated", include: ISOLATED } },
    ],
  },
});
