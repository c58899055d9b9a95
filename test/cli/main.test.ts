import { expect, test } from "vitest";
import { BIN, csvu, inFolder, start } from "../helpers/csvu.js";

const TABLE = "item,qty\ntea,3\n";

test.each([
  [["-f", "qty", "in.csv"]],
  [["in.csv", "--field", "qty"]],
  [["--include-field=qty", "in.csv"]],
  [["-qfqty", "in.csv"]],
  [["-f", "qty", "--", "-odd.csv"]],
])("reads the arguments %j", async (args) => {
  inFolder({ "in.csv": TABLE, "-odd.csv": TABLE });
  expect(await csvu(["select-fields", ...args])).toEqual({ exit: 0, stdout: "qty\n3\n", stderr: "" });
});

test.each(["-x", "--", "then", "'a'", "007"])("takes the value %s as it is", async (name) => {
  expect((await csvu(["add-fields", "-f", name], TABLE)).stdout).toBe(`item,qty,${name}\ntea,3,\n`);
});

test.each([
  [["cuont"], /^csvu: there is no command "cuont"; did you mean count/],
  [["selct"], /did you mean .*select-fields/],
  [["-q", "count"], /-q stands before the command/],
  [["count", "--sep=;"], /^csvu count: there is no option --sep; did you mean --sep-char/],
  [["count", "-z"], /there is no option -z; csvu count --help/],
  [["count", "--quiet=yes"], /--quiet takes no value/],
  [["count", "--memory", "lots"], /--memory cannot be "lots"; give a size/],
  [["grep"], /--eval is required/],
  [["grep", "-e"], /-e needs a value/],
  [["grep", "-e", "1", "-e", "2"], /--eval is given more than once/],
  [["csv", "a.csv", "b.csv"], /a.csv: no such file; .* may need an option before it/],
  [["csv", "absent.csv"], /^csvu csv: absent.csv: cannot .*; check the path/],
  [["cmp", "-", "-"], /stdin can be read only once/],
])("refuses %j in one line", async (args, message) => {
  const result = await csvu(args, TABLE);
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr).toMatch(/^.+; .+\n$/);
});

test("prints the usage instead of waiting for a terminal, unless - asks for it", async () => {
  const terminal = { stdinIsTerminal: true };
  for (const args of [["grep"], ["grep", "-e", "true"]])
    expect(await csvu(args, TABLE, terminal)).toMatchObject({
      stdout: "",
      stderr: expect.stringMatching(/^Usage: csvu grep/),
    });
  expect((await csvu(["count", "-"], TABLE, terminal)).stdout).toBe("1\n");
});

test("lists the commands and gives the version", async () => {
  expect((await csvu(["--help"])).stdout).toContain("select-fields");
  expect((await csvu(["help", "grep"])).stdout).toMatch(/^Usage: csvu grep/);
  expect((await csvu(["--version"])).stdout).toMatch(/^csvu \d+\.\d+\.\d+\n$/);
});

test("gives each kind of warning once with a count, and none with -q", async () => {
  const short = "a,b,c\n1,2,3\n4,5\n6,7\n8,9\n1,2,3\n";
  expect((await csvu(["csv"], short)).stderr).toMatch(/^csvu csv: stdin:3: .*\b3\b.*\n$/);
  expect(await csvu(["csv", "-q"], short)).toMatchObject({ exit: 0, stderr: "" });
});

test("keeps line ends and terminal codes out of a message", async () => {
  const { stderr } = await csvu(["grep", "-e", "throw new Error($a); return"], 'a,b\n"x\n\x1b[2J",1\n');
  expect(stderr).toContain("x\\n\\x1b[2J");
});

test("ends quietly when the reader of stdout goes away", async () => {
  inFolder({ "in.csv": TABLE + "tea,3\n".repeat(200_000) });
  const { child, done } = start(process.execPath, [BIN, "csv", "in.csv"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ exit: 0, stderr: "" });
});
