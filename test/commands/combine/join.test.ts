import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { read } from "../../helpers/files.js";

function join(left, right, args) {
  inFolder({ "l.csv": left, "r.csv": right });
  return csvu(["join", "l.csv", "r.csv", ...args.split(" ")]);
}

/** Rows are a key of two cells and a value. */
function nestedLoops(left, right, how, once) {
  const used = new Set();
  const result = [];
  for (const row of left) {
    const isMatch = (other) => how === "cross" || [0, 1].every((at) => row[at] !== "" && row[at] === other[at]);
    let matches = right.filter(isMatch);
    if (once) matches = matches.filter((other) => !used.has(other)).slice(0, 1);
    for (const other of matches) used.add(other);
    if (how === "semi" || how === "anti") {
      if (matches.length > 0 === (how === "semi")) result.push(row);
      continue;
    }
    for (const other of matches) result.push([...row, ...(how === "cross" ? other : [other[2]])]);
    if (matches.length === 0 && ["left", "full"].includes(how)) result.push([...row, ""]);
  }
  if (!["right", "full"].includes(how)) return result;
  return [...result, ...right.filter((other) => !used.has(other)).map(([a, b, value]) => [a, b, "", value])];
}

describe.each(["inner", "left", "right", "full", "semi", "anti", "cross"])("--how %s", (how) => {
  test.each(how === "cross" ? [false] : [false, true])("equals nested loops, with --once %s", async (once) => {
    const random = new SeededRandom(how);
    const rows = () =>
      random.some(12, () => [random.pick(["", "1", "12", "é"]), random.pick(["", "2", "22"]), `v${random.below(99)}`]);
    for (let round = 0; round < 20; round++) {
      const [left, right] = [rows(), rows()];
      const args = `--how ${how}${how === "cross" ? "" : " --on a=x --on b=y"}${once ? " --once" : ""}`;
      const memory = random.pick(["1", "1G"]);
      const result = await join(lines("a,b,l", ...left), lines("x,y,r", ...right), `${args} --memory ${memory}`);
      expect(result.exit).toBe(0);
      expect(result.stdout.split("\n").slice(1, -1)).toEqual(nestedLoops(left, right, how, once).map(String));
    }
  });
});

test("warns only of a matched key that both sides repeat", async () => {
  const warning = async (left, args = "") => (await join(left, "k,r\n1,x\n1,y\n2,z\n", `--on k${args}`)).stderr;
  expect(await warning("k\n1\n2\n2\n3\n3\n")).toBe("");
  expect(await warning("k\n1\n1\n1\n")).toMatch(/l\.csv:3: warning: the key "1" .*--once[^(]*$/);
  expect(await warning("k\n1\n1\n", " --once")).toBe("");
  expect(await warning("k\n1\n1\n", " --how semi")).toBe("");
});

test("names the option for a near miss, and with it writes each row in its own spelling", async () => {
  const tables = ["k,l\nA 1,x\n", "k,r\nA1,y\nB 2,z\n"] as const;
  expect((await join(...tables, "--on k --how anti")).stderr).toContain("--ignore-space");
  expect((await join(...tables, "--on k --how full --ignore-space")).stdout).toBe("k,l,r\nA 1,x,y\nB 2,,z\n");
});

test("keeps LEFT's names and finds free ones for RIGHT's", async () => {
  const { stdout } = await join("k,v,v,v_2\n", "id,v,k\n", "--on k=id");
  expect(stdout).toBe("k,v,v,v_2,v_3,k_2\n");
});

test("in place, keeps LEFT's dialect and quotes, also in a row with several matches", async () => {
  await join('k;l\r\n1;"a"\r\n2;b\r\n', "k,r\n3,z\n1,x\n1,y\n", "--on k --how full --inplace");
  expect(read("l.csv")).toBe('k;l;r\r\n1;"a";x\r\n1;"a";y\r\n2;b;\r\n3;;z\r\n');
});

test.each([
  ["k\n1\n", "--how left", "--on is required"],
  ["k\n1\n", "--how cross --on k", "takes no --on"],
  ["k\n1\n", "--how cross --once", "takes no --once"],
  ["j\n1\n", "--on k", 'r.csv: no field "k"'],
  ["", "--how cross --inplace", "r.csv: the input is empty"],
])("refuses RIGHT %j with %s", async (right, args, message) => {
  expect(await join("k\n1\n", right, args)).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
