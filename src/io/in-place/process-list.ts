// Asks `ps` whether a process id has been reused, so that a stale lock can be recognised.
import { spawnSync } from "node:child_process";

/** `ps` gives whole seconds, and clocks are corrected now and then. */
const MARGIN_MS = 5000;

/**
 * Whether the process with this number cannot be the one that was alive at `time`, as it started later or is a zombie.
 * False if `ps` cannot tell. These options work on macOS, the BSDs and Linux.
 */
export function isAnotherProcess(pid: number, time: number): boolean {
  const { stdout } = spawnSync("ps", ["-o", "state=", "-o", "etime=", "-p", String(pid)], { encoding: "latin1" });
  const fields = /^\s*(\S+)\s+(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)\s*$/.exec(stdout ?? "");
  if (!fields) return false;
  const [, state, days = 0, hours = 0, minutes, seconds] = fields;
  const age = ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
  return state!.startsWith("Z") || Date.now() - 1000 * age > time + MARGIN_MS;
}
