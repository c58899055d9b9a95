// More groups than fit in memory. The result must be that of a run with room for them all.
import { expect, test, vi } from "vitest";
import { SpilledGroups } from "../../../src/engines/aggregate/partitions/spilled-groups.js";
import { csvu } from "../../helpers/csvu.js";

const ROWS = 66_000;

/** Keys come again after one spill or two. A few rows hold what a group's arrays cannot. */
function table(changes = {}) {
  const keys = ["e\u0301", "é", "a\u0001b", "", "x".repeat(300)];
  const amounts = ["NA", "", "0.001", "123456789012345678901.5", "4000000000000000", "-0"];
  const rows = Array.from({ length: ROWS }, (_, n) => {
    const key = n % 997 === 0 ? keys[n % 5] : `k${(n * 7919) % 50_021}`;
    const amount = n % 101 === 0 ? amounts[n % 6] : `${n % 1000}.5`;
    return changes[n] ?? `${key},${key.length % 2},${amount},${n % 499 === 0 ? `2024-01-1${n % 9}` : ""}`;
  });
  return `k,side,amount,day\n${rows.join("\n")}\n`;
}

async function spilling(args, input) {
  const spill = vi.spyOn(SpilledGroups.prototype, "spill");
  const roomy = await csvu(["groupby", ...args], input);
  expect(spill).not.toHaveBeenCalled();
  const tight = await csvu(["groupby", "--memory", "1M", ...args], input);
  expect(spill).toHaveBeenCalled();
  spill.mockRestore();
  expect([tight.exit, tight.stderr]).toEqual([roomy.exit, roomy.stderr]);
  expect(tight.stdout === roomy.stdout, "the same output").toBe(true);
  return tight;
}

test("spilled groups keep their order, spelling and exact results", async () => {
  const functions = ["-a", "count", "-a", "sum,mean,min,max,missing:amount", "-a", "max:day"];
  const { exit, stdout } = await spilling(["-g", "k", "-g", "side", ...functions], table());
  expect(exit).toBe(0);
  expect(stdout.split("\n").length).toBeGreaterThan(49_000);
});

test("a second currency in a total is found after a spill", async () => {
  const input = table({ 30_000: "k1,0,$5,", 65_000: "k1,0,€5," });
  expect((await spilling(["-g", "k", "-a", "sum:amount"], input)).stderr).toMatch(/65002.*two currencies/s);
});

test("a last row that equals the sum of spilled groups is warned of", async () => {
  const input = `k,n\n${Array.from({ length: 45_000 }, (_, n) => `Key ${n % 44_000},2\n`).join("")}All of it,90000\n`;
  expect((await spilling(["-g", "k", "-a", "sum:n", "--ignore-case"], input)).stderr).toMatch(/looks like a total/);
});
