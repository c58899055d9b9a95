import { handleSignals } from "../io/cleanup.js";
import { main } from "./main.js";
import { processShell } from "./process-shell.js";

handleSignals();
process.exitCode = await main(process.argv.slice(2), processShell());
