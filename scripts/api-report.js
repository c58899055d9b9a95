// Copies the last build's report of the public API to api/. With --check it only compares them.
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { BUILT_REPORT } from "./build/types.js";

const REPORT = "api/csvu.api.md";

if (!process.argv.includes("--check")) copyFileSync(BUILT_REPORT, REPORT);
else if (!readFileSync(REPORT).equals(readFileSync(BUILT_REPORT))) {
  spawnSync("git", ["--no-pager", "diff", "--no-index", REPORT, BUILT_REPORT], { stdio: "inherit" });
  console.error(`The public API differs from ${REPORT}. If that is meant, run npm run api-report`);
  process.exitCode = 1;
}
