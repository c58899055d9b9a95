// The program's entry point, for the main thread and for worker threads.
import { handleSignals, refuseUndoing } from "../io/cleanup.js";
import { main } from "./main.js";
import { processShell } from "./process-shell.js";
import { startWatchdog } from "./watchdog.js";
import { isWorker, runWorker } from "./worker.js";

if (isWorker()) {
  refuseUndoing();
  void runWorker();
} else {
  handleSignals(startWatchdog);
  // This status remains if the run's promise never settles, so that a lost result does not look like success.
  process.exitCode = 2;
  void main(process.argv.slice(2), processShell()).then((status) => (process.exitCode = status));
}
