// Builds the package when npm installs a clone or a git URL, or packs it.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// The command below installs this same package, so it could run this script again.
if (!process.env.CSVU_SKIP_PREPARE) {
  process.env.CSVU_SKIP_PREPARE = "1";
  // For a global install from git, npm fetches no build tools, and passes its `--global` and prefix on to scripts.
  if (!existsSync("node_modules/assemblyscript"))
    execSync(
      "npm ci --global=false --ignore-scripts --include=dev --include=optional --prefix . --no-audit --no-fund",
      { stdio: ["ignore", process.stderr, process.stderr] },
    );
  await import("./build.js");
}
