// The pool of workers. Spilling rows and replacing files wait for the disk, so such jobs run on workers and never block
// the program's event loop. A job may keep its worker busy for long, so it gets its own while there are few jobs.
import { MAX_WORKERS } from "../budget.js";
import type { Service } from "./peer.js";
import type { JobKind } from "./protocol.js";
import { PoolWorker, type Job } from "./pool-worker.js";

/** Past this many, jobs share workers, and another starts only if none answers. */
const USUAL_WORKERS = 4;

/** The workers that take jobs. */
const workers = new Set<PoolWorker>();
/** The slots of the budget that are free. An ending worker keeps its slot until it is gone. */
const slots = Array.from({ length: MAX_WORKERS }, (_, index) => index + 1);
let hasStarted = false;
let cannotStart = false;

function startWorker(): PoolWorker | undefined {
  const slot = slots[0];
  if (slot === undefined) return undefined;
  const worker: PoolWorker = new PoolWorker(slot, {
    onRetire: () => workers.delete(worker),
    onExit: () => slots.push(slot),
  });
  slots.shift();
  workers.add(worker);
  return worker;
}

/** The workers to ask, the best first. */
function* candidates(): Generator<PoolWorker> {
  for (const asked = new Set<PoolWorker>(); ;) {
    const [least] = [...workers].filter((worker) => !asked.has(worker)).sort((a, b) => a.load - b.load);
    const wantsNew = !least || (least.load > 0 && workers.size < USUAL_WORKERS);
    const worker = (wantsNew ? startWorker() : undefined) ?? least;
    if (!worker) return;
    asked.add(worker);
    yield worker;
  }
}

/**
 * Undefined where no worker can start, as when a bundler has left its file out. The caller then does the job itself.
 */
export async function openJob<Other extends Service<Other>>(kind: JobKind): Promise<Job<Other> | undefined> {
  try {
    while (!cannotStart) {
      for (const worker of candidates()) {
        const job = await worker.offer<Other>(kind);
        hasStarted = true;
        if (job) return job;
      }
      // Every slot may belong to a worker that is ending.
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  } catch {
    cannotStart = !hasStarted;
  }
  return undefined;
}
