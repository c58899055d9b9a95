// The engine waits for the disk where it spills rows or replaces files. So that the program's event loop never does,
// such jobs run on workers. A job may keep its worker busy for long, so it gets one of its own while they are few.
import { MAX_WORKERS } from "../budget.js";
import type { Service } from "./peer.js";
import type { JobKind } from "./protocol.js";
import { Thread, type Job } from "./pool-worker.js";

/** Past this many, jobs share workers, and another starts only if none answers. */
const USUAL_WORKERS = 4;

/** The workers that take jobs. */
const threads = new Set<Thread>();
/** The slots of the budget that are free. An ending worker keeps its slot until it is gone. */
const slots = Array.from({ length: MAX_WORKERS }, (_, index) => index + 1);
let hasStarted = false;
let cannotStart = false;

function startThread(): Thread | undefined {
  const slot = slots[0];
  if (slot === undefined) return undefined;
  const thread: Thread = new Thread(slot, {
    onRetire: () => threads.delete(thread),
    onExit: () => slots.push(slot),
  });
  slots.shift();
  threads.add(thread);
  return thread;
}

/** The workers to ask, the best first. */
function* candidates(): Generator<Thread> {
  for (const asked = new Set<Thread>(); ;) {
    const [least] = [...threads].filter((thread) => !asked.has(thread)).sort((a, b) => a.load - b.load);
    const wantsNew = !least || (least.load > 0 && threads.size < USUAL_WORKERS);
    const thread = (wantsNew ? startThread() : undefined) ?? least;
    if (!thread) return;
    asked.add(thread);
    yield thread;
  }
}

/** Undefined where no worker can start, as when a bundler has left its file out. The caller then does the job itself. */
export async function openJob<Other extends Service<Other>>(kind: JobKind): Promise<Job<Other> | undefined> {
  try {
    while (!cannotStart) {
      for (const thread of candidates()) {
        const job = await thread.offer<Other>(kind);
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
