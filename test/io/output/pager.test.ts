import { expect, onTestFinished, test, vi } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const LONG = `n\n${"12345\n".repeat(200_000)}`;

test("pipes all of stdout through the command", async () => {
  expect((await csvu(["csv", "--page-result=tr n N"], LONG)).stdout).toBe(LONG.toUpperCase());
});

test("takes $PAGER, and never the next argument", async () => {
  vi.stubEnv("PAGER", "tr 1 x");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await csvu(["count", "--view-result", "-"], "a\nb\n")).stdout).toBe("x\n");
});

test("leaving the pager early is not an error", async () => {
  expect(await csvu(["csv", "--page-result=head -n 1"], LONG)).toEqual({ exit: 0, stdout: "n\n", stderr: "" });
});

test.each([5, LONG.length])("a pager that fails on %i bytes is an error", async (size) => {
  const { exit, stderr } = await csvu(["csv", "--page-result=exit 3"], LONG.slice(0, size));
  expect([exit, stderr]).toEqual([2, expect.stringContaining('the pager "exit 3" failed (exit status 3)')]);
});

test("an early error starts no pager", async () => {
  expect(await csvu(["csv", "--page-result=echo started"], 'a,b\n1,"x\n')).toMatchObject({ exit: 2, stdout: "" });
});
