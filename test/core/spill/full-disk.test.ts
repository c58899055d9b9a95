import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { allocationCount } from "../../../src/core/kernel/index.js";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

/** Temporary files are those opened with "wx+". Like a real disk, this one takes a part of the write that fills it. */
const disk = vi.hoisted(() => ({ free: Infinity, open: new Set<number>() }));

vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  return {
    ...fs,
    openSync(path, flags, mode) {
      const descriptor = fs.openSync(path, flags, mode);
      if (flags === "wx+") disk.open.add(descriptor);
      return descriptor;
    },
    closeSync(descriptor) {
      disk.open.delete(descriptor);
      fs.closeSync(descriptor);
    },
    writeSync(descriptor, data, at, length, position) {
      if (!disk.open.has(descriptor)) return fs.writeSync(descriptor, data, at, length, position);
      if (disk.free === 0) throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
      const written = fs.writeSync(descriptor, data, at, Math.min(length, disk.free), position);
      disk.free -= written;
      return written;
    },
  };
});

const TABLE = lines("k,v", ...Array.from({ length: 20_000 }, (_, n) => `k${(n * 7) % 20_011},${"x".repeat(200)}`));

afterEach(() => vi.unstubAllEnvs());

it.each([
  ["sort-rows a.csv --by-field k -o out.csv", 0],
  ["sort-rows a.csv --by-field k --inplace", 100_000],
  // The runs fit, and the pass that merges them into fewer does not.
  ["sort-rows a.csv --by-field k --inplace", 6_000_000],
  ["join a.csv a.csv --on k -o out.csv", 100_000],
])("%s with %i bytes of temporary disk says so and leaves nothing behind", async (command, free) => {
  const folder = inFolder({ "a.csv": TABLE });
  vi.stubEnv("TMPDIR", folder);
  disk.free = free;
  const pieces = allocationCount();
  const { exit, stdout, stderr } = await csvu([...command.split(" "), "--memory", "16K"]);
  expect([exit, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/temporary folder.*(space|full)[^]*TMPDIR.*--memory/);
  expect(readdirSync(folder)).toEqual(["a.csv"]);
  expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe(TABLE);
  expect([disk.open.size, allocationCount()]).toEqual([0, pieces]);
});
