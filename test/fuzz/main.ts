// Runs cases in a worker thread, so that this one can tell when a case hangs.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { makeCase } from "./cases.js";
import { check } from "./check.js";

const HANG_SECONDS = 30;

async function work({ seed, first, last, deadline, path }) {
  for (let number = first; number <= last && Date.now() < deadline; number++) {
    parentPort.postMessage(await check(makeCase(seed, number), path));
  }
}

/** Resolves to what went wrong, if anything did. */
function supervise(job, onCase) {
  const worker = new Worker(new URL(import.meta.url), { workerData: job });
  return new Promise((resolve) => {
    const watchdog = setTimeout(() => resolve(`no answer in ${HANG_SECONDS} seconds`), HANG_SECONDS * 1000);
    worker.on("message", (wasRead) => {
      onCase(wasRead);
      watchdog.refresh();
    });
    let failure;
    worker.on("error", (error) => (failure = error.message));
    worker.on("exit", (code) => {
      clearTimeout(watchdog);
      resolve(failure ?? (code === 0 ? undefined : "the case never finished"));
    });
  }).finally(() => worker.terminate());
}

function report(failure, seed, number, path) {
  const { bytes, args, cuts } = makeCase(seed, number);
  writeFileSync(path, bytes);
  console.error(`Case ${number} failed: ${failure}
Input:     ${path} (${bytes.length} bytes)
Options:   ${JSON.stringify(args)}
Pipe cuts: ${cuts.join(" ")}
Again:     npm run fuzz -- --seed ${seed} --case ${number}`);
}

async function fuzz() {
  const text = { type: "string" } as const;
  const { values } = parseArgs({ options: { seconds: text, seed: text, case: text } });
  const { seed = String(Date.now()), seconds = "60" } = values;
  const [first, last] = values.case === undefined ? [0, Infinity] : [Number(values.case), Number(values.case)];
  if (!(Number(seconds) > 0 && first >= 0)) throw new Error("--seconds and --case take numbers");

  const folder = mkdtempSync(join(tmpdir(), "csvu-fuzz-"));
  const path = join(folder, "case.csv");
  const counts = { read: 0, refused: 0 };
  const job = { seed, first, last, path, deadline: Date.now() + 1000 * Number(seconds) };
  const failure = await supervise(job, (wasRead) => counts[wasRead ? "read" : "refused"]++);
  const passed = counts.read + counts.refused;
  console.log(`Seed ${seed}: ${passed} cases passed (${counts.read} read, ${counts.refused} refused with a message)`);
  if (failure === undefined) return rmSync(folder, { recursive: true });
  report(failure, seed, first + passed, path);
  process.exitCode = 1;
}

await (isMainThread ? fuzz() : work(workerData));
