import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";

const [DROP, STOP] = ["--input-skip-before-num-data-rows", "--input-skip-file-after-num-data-rows"];
const NUMBERS = Array.from({ length: 60_000 }, (_, index) => String(index + 1));

test.each([
  [[DROP, "59998"], "n\n59999\n60000\n"],
  [[DROP, "70000"], "n\n"],
  [[STOP, "2"], "n\n1\n2\n"],
  [[STOP, "0"], "n\n"],
  [[DROP, "40000", STOP, "2"], "n\n40001\n40002\n"],
  [[DROP, "1", STOP, "2", "then", "csv"], "n\n2\n3\n"],
])("%j", async (args, stdout) => {
  expect((await csvu(["csv", ...args], `n\n${NUMBERS.join("\n")}`)).stdout).toBe(stdout);
});

test("a fault after the last wanted row is not reported", async () => {
  expect(await csvu(["csv", STOP, "1"], 'a,b\n1,2\n3,"x\n')).toMatchObject({ exit: 0, stdout: "a,b\n1,2\n" });
});

test.each([DROP, STOP])("%s refuses --inplace", async (flag) => {
  inFolder({ "in.csv": "n\n1\n2\n" });
  const { exit, stderr } = await csvu(["csv", flag, "1", "--inplace", "in.csv"]);
  expect([exit, stderr, read("in.csv")]).toEqual([2, expect.stringContaining(flag), "n\n1\n2\n"]);
});

test.each(["--input-skip-num-lines=1", "--input-skip-until-pattern=^n,"])(
  "rows count from the header of %s",
  async (flag) => {
    const { stdout } = await csvu(["csv", flag, DROP, "1", "--format", "ltsv"], lines("x,y", "n,m", "1,2", "3,4"));
    expect(stdout).toBe("n:3\tm:4\n");
  },
);
