// Real worker threads on small ranges of JSON Lines. Whatever they do, the result must be that of one thread.
import { appendFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startWorker } from "../../src/cli/worker.js";
import { RangeState } from "../../src/run/threads/range-state.js";
import { BIN, csvu, inFolder } from "../helpers/csvu.js";
import { SeededRandom } from "../helpers/seeded-random.js";

const ROWS = 12_000;
const VALUES = [null, "", "plain", 'say "hi"\n', [1, { a: "b" }], {}, { city: "Oz", at: { x: 1.5 } }];

/** About 700 KB, with `odd` lines after so many KB. The worker is sure to read from 140 to 180 KB. */
function lines(seed, odd = {}, lineEnd = "\n") {
  const random = new SeededRandom(seed);
  const waiting = Object.entries(odd);
  let size = 0;
  return Array.from({ length: ROWS }, (_, id) => {
    const members = [
      ["id", id],
      ["amount", random.below(900) / 4],
      ["tag", `t${random.below(9)}`],
      ["more", random.pick(VALUES)],
    ].filter(() => !random.oneIn(9));
    const record = Object.fromEntries(random.oneIn(20) ? members.reverse() : members);
    const isOdd = size >= 1000 * Number(waiting[0]?.[0]);
    const text = isOdd ? waiting.shift()[1] : JSON.stringify(record, undefined, random.oneIn(300) ? 1 : 0);
    const line = `${text}\n${random.oneIn(50) ? " \n" : ""}`.replaceAll("\n", lineEnd);
    size += line.length;
    return line;
  }).join("");
}

/** Gives the result, after checking it against one thread and that workers' ranges were used. */
async function onThreads(line, content, rangeSize = 10_000) {
  inFolder({ "in.jsonl": content });
  let state;
  const start = (job) => {
    const worker = startWorker(BIN, job);
    state = new RangeState(job.rangeState);
    // On so small a file, the main thread would be done before the worker has started.
    const claims = new Int32Array(job.rangeState).subarray(3);
    for (let waited = 0; waited < 3000 && claims.filter(Boolean).length < 4; waited += 5) Atomics.wait(claims, 0, 0, 5);
    return worker;
  };
  const threads = { rangeSize, startWorker: start };
  const run = (count, host = { threads }) => csvu([...line.split(" "), "in.jsonl", "--threads", count], "", host);
  const alone = await run("1", {});
  expect(await run("1")).toEqual(alone);
  expect(state).toBeUndefined();
  const shared = await run("2");
  expect([shared.exit, shared.stderr]).toEqual([alone.exit, alone.stderr]);
  expect(shared.stdout === alone.stdout, "the same output").toBe(true);
  expect(state.used).toBeGreaterThan(0);
  return shared;
}

test("late keys and types are those of one thread", async () => {
  const odd = { 142: '{"tag":7}', 145: '{"tag":"8"}', 155: '{"b":1}', 165: '{"a":"Zoë"}', 500: '{"a":1,"a":2}' };
  const { stdout, stderr } = await onThreads("convert --to jsonl", `\ufeff${lines(1, odd, "\r\n")}`);
  expect(stdout).toMatch(/"tag":7,.*"tag":"8",[^\n]*"b":null,"a":null/s);
  expect(stderr).toMatch(/"a" repeats/);
});

test("a line inside a record is not taken for a record", async () => {
  const odd = { 155: `{"more":[\n${'{"id":"text"},\n'.repeat(2000)}{}]}` };
  expect((await onThreads("convert --to jsonl", lines(2, odd))).stdout).not.toContain('{"id":"1"');
});

test.for([
  ["a worker's row keeps its line", "sum -f amount", { 145: '{"amount":"12kg"}' }, /"12kg"/],
  ["a damaged line is found", "count", { 155: '{"id":tru}' }, /"tru"/],
  ["bytes that are not UTF-8 are found", "count", { 145: '{"tag":"\xc3\xa9"}', 500: '{"tag":"\xe9"}' }, /not UTF-8/],
])("%s", async ([name, line, odd, message]) => {
  const content = lines(name, odd);
  const number = content.split("\n").indexOf(Object.values(odd).at(-1)) + 1;
  const { stderr } = await onThreads(line, Buffer.from(content, "latin1"));
  expect(stderr).toMatch(message);
  expect(stderr).toContain(`in.jsonl:${number}:`);
});

test("a file that is read twice gives its late keys, and each note once", async () => {
  const odd = { 142: '{"tag":7}', 155: '{"b":"Zoë"}', 500: '{"a":1,"a":2}' };
  const { stdout, stderr } = await onThreads("convert --to jsonl", `\ufeff${lines(3, odd)}\x1a`, 5000);
  expect(stdout).toMatch(/^{"id":0,.*"b":null,"a":null/);
  expect(stderr).toMatch(/Ctrl-Z/);
});

const inRanges = (content) => ({ threads: { rangeSize: content.length >> 8 } });
const PLAIN = '{"id":1}\n'.repeat(40_000);
const WIDE = JSON.stringify(Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`k${at}`, at])));

test.for([
  ["many fields", `${PLAIN.slice(0, 18_000)}${WIDE}\n{"id":2}\n`],
  ["another encoding", `${PLAIN}{"id":"Zo\xeb and Ren\xe9e"}\n{"id":2}\n`],
])("a file that turns out to have %s is read twice all the same", async ([, content]) => {
  inFolder({ "in.jsonl": Buffer.from(content, "latin1") });
  const args = ["convert", "in.jsonl", "--threads", "1"];
  expect(await csvu(args, "", inRanges(content))).toEqual({ ...(await csvu(args)), exit: 0 });
});

test("the second reading leaves out lines added since the first, and refuses other keys", async () => {
  const changing = async (change) => {
    inFolder({ "in.jsonl": PLAIN });
    globalThis.changeInput = change;
    const args = ["grep", "-e", "rownum !== 2 || !globalThis.changeInput()", "in.jsonl", "--threads", "1"];
    return csvu(args, "", inRanges(PLAIN)).finally(() => delete globalThis.changeInput);
  };
  expect((await changing(() => appendFileSync("in.jsonl", '{"id":2,"b'))).stdout).toBe(`id\n${"1\n".repeat(40_000)}`);
  const { stderr } = await changing(() => writeFileSync("in.jsonl", PLAIN.replaceAll("id", "no")));
  expect(stderr).toContain("in.jsonl: the file changed while it was read");
});
