import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Processes and not threads, because tests change the working folder.
    pool: "forks",
    // Vitest would leave one core idle, which on two doubles the time.
    maxWorkers: "100%",
    // Where it is free to choose, Vitest may print failures only, and a long run then looks like a hang.
    reporters: ["default"],
    setupFiles: ["test/helpers/deadline.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
