import { defineConfig } from "vitest/config";

// Processes and not threads, because tests change the working folder.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], pool: "forks", testTimeout: 60_000 } });
