// The entry point of each of the library's workers.
import { parentPort, workerData } from "node:worker_threads";
import { bytes } from "../../core/kernel/index.js";
import { joinBudget } from "../budget.js";
import { databaseService } from "./database-service.js";
import { Peer } from "./peer.js";
import type { FromWorker, JobKind, RunCaller, ToWorker, WorkerSetup } from "./protocol.js";
import { runService } from "./run-service.js";
import { tableService } from "./table-service.js";

const SERVICES = { run: runService, table: tableService, database: databaseService };

const port = parentPort!;
const peers = new Map<number, Peer<RunCaller>>();
let received = 0;
let timeZone = process.env.TZ;

/** The environment is shared, but a thread's dates change their zone only when that thread sets it. */
function followTimeZone(): void {
  if (timeZone === process.env.TZ) return;
  timeZone = process.env.TZ;
  if (timeZone === undefined) delete process.env.TZ;
  else process.env.TZ = timeZone;
}

function open(job: number, kind: JobKind): void {
  followTimeZone();
  const peer = new Peer<RunCaller>((message, transfers) =>
    port.postMessage({ job, message } satisfies FromWorker, transfers),
  );
  peer.service = SERVICES[kind](peer);
  peers.set(job, peer);
}

/** The clean-up handlers are already listening for the exit, so they run before the flag is set. */
function exit(flag: Int32Array): void {
  process.on("exit", () => {
    Atomics.store(flag, 0, 1);
    Atomics.notify(flag, 0);
  });
  process.exit();
}

function reportIdle(): void {
  port.ref();
  port.postMessage({ idleAfter: received, heapSize: bytes.length } satisfies FromWorker);
}

const { counters, slot } = workerData as WorkerSetup;
joinBudget(counters, slot);
// While the port does not hold the event loop open, `beforeExit` tells when all work is done or waits for the program.
port.on("message", (post: ToWorker) => {
  received++;
  port.unref();
  if ("exit" in post) exit(post.exit);
  else if ("ping" in post) port.postMessage({ pong: true } satisfies FromWorker);
  else if ("opens" in post) open(post.job, post.opens);
  else if ("closes" in post) peers.delete(post.job);
  else peers.get(post.job)?.receive(post.message);
});
process.on("beforeExit", reportIdle);
// The first message also tells that the worker has started.
reportIdle();
