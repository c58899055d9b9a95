// The entry of the library's worker.
import { parentPort } from "node:worker_threads";
import { Peer } from "./peer.js";
import type { FromWorker, JobKind, RunCaller, ToWorker } from "./protocol.js";
import { runService } from "./run-service.js";
import { tableService } from "./table-service.js";

const port = parentPort!;
const peers = new Map<number, Peer<RunCaller>>();
let received = 0;

function open(job: number, kind: JobKind): void {
  const peer = new Peer<RunCaller>((message, moved) => port.postMessage({ job, message } satisfies FromWorker, moved));
  peer.service = kind === "run" ? runService(peer) : tableService(peer);
  peers.set(job, peer);
}

/** What must be undone listens for the exit already, and so comes first. */
function exit(flag: Int32Array): void {
  process.on("exit", () => {
    Atomics.store(flag, 0, 1);
    Atomics.notify(flag, 0);
  });
  process.exit();
}

// While the port does not hold the event loop open, `beforeExit` tells when all work is done or waits for the program.
port.on("message", (post: ToWorker) => {
  received++;
  port.unref();
  if ("exit" in post) exit(post.exit);
  else if ("opens" in post) open(post.job, post.opens);
  else if ("closes" in post) peers.delete(post.job);
  else peers.get(post.job)?.receive(post.message);
});
process.on("beforeExit", () => {
  port.ref();
  port.postMessage({ idleAfter: received } satisfies FromWorker);
});
port.unref();
