import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

/** The candidates at the `^` in a line, or at its end. */
async function tab(line: string) {
  const point = [...line.split("^")[0]!].length;
  const env = { COMP_LINE: line.replace("^", ""), COMP_POINT: String(point), HOME: process.cwd() };
  const stdin = vi.fn();
  const { exit, stdout, stderr } = await csvu(["ignored"], "", { env, stdin });
  expect({ exit, stderr }).toEqual({ exit: 0, stderr: "" });
  expect(stdin).not.toHaveBeenCalled();
  return stdout.split("\n").slice(0, -1);
}

beforeEach(() => {
  inFolder({
    "in.csv": "qty;net price;name\n1;2;saw\n",
    "other.csv": "id,phone\n",
    "odd.csv": '😀,\ufb01,"a\nb",\x1b[2J,,$(x),z,z\n1,2,3,4,5,6,7,8\n',
    "packed.csv.gz": gzipSync("left,right\n1,2\n"),
    "old/.hidden": "",
    "old/a b.csv": "shelf,bin\n",
  });
});

test.each([
  ["csvu transp", ["transpose"]],
  ["csvu help transp", ["transpose"]],
  ["csvu csv in.csv then transp", ["transpose"]],
  ["csvu csv in.csv th", ["then"]],
  ["csvu grep -e then --inpl", ["--inplace", "--inplace-backup-ext"]],
  ["csvu csv --sep", ["--sep-char"]],
  ["csvu csv --date-order ", ["dmy", "mdy", "ymd"]],
  ["csvu csv --date-order=m", ["--date-order=mdy"]],
  ["csvu plot bar --to ", ["png", "svg"]],
  ["csvu view --to ", []],
  ["csvu completion ", ["bash", "fish", "tcsh", "zsh"]],
  ["csvu csv o", ["odd.csv", "old/", "other.csv"]],
  ["csvu csv old/", ["old/a\\ b.csv"]],
  ["csvu csv ~/old/.", ["~/old/.hidden"]],
  ["csvu csv > ot", ["other.csv"]],
  ["csvu get-cells in.csv --coordinate q", ["qty"]],
  ["csvu link o", ["old/"]],
  ["csvu select-fields in.csv -f ", ["name", "net\\ price", "qty"]],
  ["csvu select-fields in.csv -af net\\ ", ["net\\ price"]],
  ["csvu select-fields in.csv -f net\\", ["net\\ price"]],
  ["csvu select-fields in.csv -f 'net p", ["net\\ price"]],
  ["csvu select-fields in.csv -fq", ["-fqty"]],
  ["csvu select-fields -f 😀 -f ^ 'old/a b.csv' | cat in.csv", ["bin", "shelf"]],
  ["cd .; A=1 csvu select-fields $HOME/in.csv 2>&1 -f q", ["qty"]],
  ["csvu select-fields -f q^ < in.csv", ["qty"]],
  ["csvu select-fields packed.csv.gz -f l", ["left"]],
  ["csvu select-fields other.csv -f ^ --no-header", ["field1", "field2"]],
  ["csvu select-fields --sep-char h other.csv -f ", ["id,p", "one"]],
  ["csvu select-fields odd.csv -f ", ["\\$\\(x\\)", "z", "\ufb01", "😀"]],
  ["csvu csv in.csv then sort --by-field ~q", ["~qty"]],
  ["csvu set in.csv --where q", ["qty"]],
  ["csvu groupby in.csv -a sum:q", ["sum:qty"]],
  ["csvu groupby in.csv -a total=sum:q", ["total=sum:qty"]],
  ["csvu groupby in.csv -a q", []],
  ["csvu pivot in.csv -a max:q", ["max:qty"]],
  ["csvu set in.csv -f q", ["qty"]],
  ["csvu append in.csv -f q", ["qty"]],
  ["csvu lookup-fields in.csv other.csv --fill-fields qty,name:p", ["qty,name:phone"]],
  ["csv-munge-field in.csv q", ["qty"]],
  ["csv-munge-field ot", ["other.csv"]],
  ["csv-sort-rows --input-filename in.csv --by-field q", ["qty"]],
  ["/bin/csv-sort-rows in.csv other.csv --by-field +", ["+name", "+net\\ price", "+qty"]],
])("completes %s", async (line, candidates) => {
  expect(await tab(line)).toEqual(candidates);
});

test.each([
  "",
  "csvu nonsense -",
  "csvu csv absent/",
  "csvu grep -e ",
  "csvu select-fields -f ",
  "csvu select-fields - -f ",
  "csvu select-fields old -f ",
  "csvu select-fields in.csv --encoding nonsense -f ",
])("offers nothing, silently, for %j", async (line) => {
  expect(await tab(line)).toEqual([]);
});

test.skipIf(process.platform === "win32")("does not wait for a FIFO", async () => {
  execFileSync("mkfifo", ["pipe.csv"]);
  expect(await tab("csvu select-fields pipe.csv -f ")).toEqual([]);
});

test("does not fetch a URL", async () => {
  const fetch = vi.spyOn(globalThis, "fetch").mockResolvedValue(new Response("a,b\n"));
  onTestFinished(() => fetch.mockRestore());
  expect(await tab("csvu select-fields https://example.invalid/in.csv -f ")).toEqual([]);
  expect(fetch).not.toHaveBeenCalled();
});

test("runs no code", async () => {
  const code = `process.getBuiltinModule("fs").writeFileSync("ran", "")`;
  expect(await tab(`csvu grep in.csv -e '${code}' then sort --by-field q`)).toEqual(["qty"]);
  expect(existsSync("ran")).toBe(false);
});

test("reads only the start of a file", async () => {
  inFolder({ "late.csv": `${"# note\n".repeat(300_000)}a,b\n`, "long.csv": `a,b\n${"1,2\n".repeat(600_000)}` });
  expect(await tab("csvu select-fields late.csv --comment-char '#' -f ")).toEqual([]);
  expect(await tab("csvu select-fields long.csv -f ")).toEqual(["a", "b"]);
});
