import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines } from "../helpers/csvu.js";
import { listing, read } from "../helpers/files.js";

const run = (line: string, stdin?: string | Iterable<string>) => csvu(line.split(" "), stdin);
const output = async (line: string, stdin?: string) => {
  const { exit, stdout, stderr } = await run(line, stdin);
  expect(exit, stderr).toBe(0);
  return stdout;
};
const numbered = (rows: number, cell: string) =>
  lines("id,v", ...Array.from({ length: rows }, (_, id) => `${id},${cell}`));

describe("inputs", () => {
  test("the previous table is the first input, or stands where - does", async () => {
    inFolder({ "b.csv": "n\n2\n" });
    expect(await output("csv then concat b.csv", "n\n1\n")).toBe("n\n1\n2\n");
    expect(await output("csv then concat b.csv -", "n\n1\n")).toBe("n\n2\n1\n");
    expect(await output("csv b.csv then concat --source-field from")).toBe("from,n\n-,2\n");
  });

  test("reading options cover a later step's argument", async () => {
    inFolder({ "b.csv": "k:w\n1:y\n" });
    expect(await output("csv --sep-char : then join b.csv --on k", "k:v\n1:x\n")).toBe("k,v,w\n1,x,y\n");
  });

  test("--from yields to a later input's known extension", async () => {
    inFolder({ "b.csv": "k,v\n2,y\n", "c.unknown": "k: 3\nv: z\n" });
    expect(await output("csv --from paras then concat b.csv c.unknown", "k: 1\nv: x\n")).toBe("k,v\n1,x\n2,y\n3,z\n");
  });

  test("a table with no header stays without one, unless a step invents it", async () => {
    expect(await output("csv --no-header then select-fields -f field2", "a,1\nb,2\n")).toBe("1\n2\n");
    expect(await output("groupby --no-header then csv", "a,1\nb,2\n")).toBe("count\n2\n");
  });

  test("--decimal-mark reaches a later step, but not the numbers of a summary", async () => {
    const chain = "uniq --decimal-mark , then groupby -g k -a s=sum:v then head then groupby -a sum:s";
    expect(await output(chain, "k;v\na;1,125\nb;2\n")).toBe("s_sum\n3.125\n");
  });

  test("an empty input gives an empty output", async () => {
    expect(await output("uniq then head", "")).toBe("");
  });

  test("then is text as an option's value, and ./then is a file", async () => {
    inFolder({ then: "when\nnow\n" });
    expect(await output("replace --find now --with then ./then then head")).toBe("when\nthen\n");
  });
});

describe("writing options", () => {
  test("apply to the final output from any step, and a flag may repeat", async () => {
    expect(await output("csv --output-sep-char | -q then head -n 1 -q", "a,b\n1,2\n3,4\n")).toBe("a|b\n1|2\n");
  });

  test("that a command stands for count only in the last step", async () => {
    expect(await output("csv2tsv then head", "a,b\n1,2\n")).toBe("a,b\n1,2\n");
    expect(await output("quote then csv2tsv", "a,b\n1,2\n")).toBe("a\tb\n1\t2\n");
  });

  test("a later tsv2csv does not change how the input is read", async () => {
    expect(await output("select-fields -f b then tsv2csv", "a,b\n1,2\n")).toBe("b\n2\n");
  });
});

describe("errors", () => {
  test.for([
    ["csv then head --nope", /^csvu head: .*--nope/],
    ["csv then head -n x", /^csvu head: /],
    ["csv then groupby -a nope:v", /^csvu groupby: .*nope/],
    ["csv then head --no-header", /^csvu head: .*first step/],
    ["csv then gen -f a -e 1", /^csvu gen: .*first step/],
    ["count then head", /^csvu count: .*last/],
    ["view then head", /^csvu view: .*last/],
    ["csv then", /must follow then/],
    ["csv then haed", /^csvu: .*head/],
  ] as const)("%s is refused before reading", async ([line, message]) => {
    let wasRead = false;
    const stdin = (function* () {
      wasRead = true;
      yield "v\n1\n";
    })();
    const { exit, stderr } = await run(line, stdin);
    expect({ exit, wasRead }).toEqual({ exit: 2, wasRead: false });
    expect(stderr).toMatch(message);
  });

  test("name the step's command, and the line in the file", async () => {
    inFolder({ "in.csv": "v\n1\n2\nx\n" });
    const { exit, stdout, stderr } = await run("tail -n 2 in.csv then reformat -f v --number 0 then uniq");
    expect({ exit, stdout }).toEqual({ exit: 2, stdout: "" });
    expect(stderr).toMatch(/^csvu reformat: in\.csv:4: .*\n$/);
  });

  test("are reported even if a later step has stopped reading", async () => {
    const { exit, stdout } = await run("reformat -f v --number 0 then head -n 1", "v\n1\n2\nx\n");
    expect({ exit, stdout }).toEqual({ exit: 2, stdout: "" });
  });

  test.for([2, 60_000])("a difference in %i rows gives status 1 though head cuts it short", async (rows) => {
    inFolder({ "old.csv": numbered(rows, "a"), "new.csv": numbered(rows, "b") });
    const { exit, stdout } = await run("diff old.csv new.csv then head -n 1");
    expect({ exit, stdout }).toEqual({ exit: 1, stdout: "op,id,field,old,new\nchanged,0,v,a,b\n" });
  });

  test("head ends a chain whose input never does", async () => {
    const endless = (function* () {
      yield "v\n";
      for (;;) yield "1\n".repeat(10_000);
    })();
    expect(await run("trim then head -n 1", endless)).toEqual({ exit: 0, stdout: "v\n1\n", stderr: "" });
  });
});

describe("in place", () => {
  const saved = 'id;region;kg\r\n1;"North";5,5\r\n2;;7,25\r\n3;"South";x\r\n';

  test("keeps the dialect and the bytes that no step changed", async () => {
    inFolder({ "in.csv": saved });
    await output("fill-down in.csv then replace -f kg --find x --with 6 -b .bak then rename -f kg=weight --inplace");
    expect(read("in.csv")).toBe('id;region;weight\r\n1;"North";5,5\r\n2;North;7,25\r\n3;"South";6\r\n');
    expect(read("in.csv.bak")).toBe(saved);
  });

  test("a later step computes with the file's decimal mark", async () => {
    inFolder({ "in.csv": saved });
    await output("head -n 2 in.csv --inplace then add-fields -f twice -e $kg*2 then sort-rows --by-field -twice");
    expect(read("in.csv")).toBe('id;region;kg;twice\r\n2;;7,25;14,5\r\n1;"North";5,5;11\r\n');
  });

  test("replaces only the first input", async () => {
    inFolder({ "a.csv": "k;v\n1;x\n", "b.csv": "k,w\n1,y\n" });
    await output("trim a.csv then join b.csv --on k --inplace");
    expect([read("a.csv"), read("b.csv")]).toEqual(["k;v;w\n1;x;y\n", "k,w\n1,y\n"]);
  });

  test("edits several files, each on its own", async () => {
    inFolder({ "a.csv": "v\n2\n1\n2\n", "b.csv": "v\n4\n3\n" });
    await output("uniq a.csv b.csv then sort-rows --by-field v --inplace");
    expect([read("a.csv"), read("b.csv")]).toEqual(["v\n1\n2\n", "v\n3\n4\n"]);
  });

  test.for([
    "fill-down in.csv then reformat -f kg --number 0",
    "reformat in.csv -f kg --number 0 then head -n 1",
    "fill-down in.csv then select-fields -f nope",
    "fill-down in.csv then join absent.csv --on id",
    "head in.csv then view",
    "head in.csv then count",
    "stats in.csv then head",
  ])("%s leaves the file alone", async (line) => {
    inFolder({ "in.csv": saved });
    expect((await run(`${line} --inplace`)).exit).toBe(2);
    expect([read("in.csv"), listing()]).toEqual([saved, ["in.csv"]]);
  });
});

test("a note has the name of the step that gave it", async () => {
  inFolder({ "b.csv": lines("Prices", "k;price", "1;2", "2;3") });
  const chain = "head then delete --where k=2 then join b.csv --on k then sum -f v";
  const { stderr } = await csvu(chain.split(" "), lines("k,v", "1,1.250", "2,2.500"));
  expect(stderr).toMatch(/^csvu delete: .*1 row deleted/m);
  expect(stderr).toMatch(/^csvu join: b.csv: .*1 line above/m);
  expect(stderr).toMatch(/^csvu sum: .*--decimal-mark/m);
  expect(stderr).not.toContain("csvu head");
});

test("a failed check gives status 1 even when the next step stops reading", async () => {
  inFolder({ "s.json": '{"fields": [{"name": "id", "type": "date"}]}' });
  const ids = Array.from({ length: 3000 }, (_, id) => String(id));
  const words = "validate --schema s.json then head -n 1".split(" ");
  expect((await csvu(words, lines("id", ...ids), { batchRows: 100 })).exit).toBe(1);
});
