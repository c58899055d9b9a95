import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

const TABLE = "id,name\n1,Ida\n9,Omar\n";
const FILES = {
  "twice.csv": "id,name\n5,a\n5,b\n",
  "extra.csv": "id,age\n5,40\n",
  "mixed.csv": "id,name\n#,Lena\n9,Umar\n#,Noor\n",
  "hash.csv": "id,name\n#,Ida\n",
};

function edit(command, table = TABLE) {
  inFolder(FILES);
  return csvu(command.split(" "), table);
}

test.each([
  ["set --data-row 1-2 --data-row 1 -f name=Ida", "1,Ida\n9,Ida\n", "1 row changed, 1 row already had those values"],
  ["delete --where id=7", "1,Ida\n9,Omar\n", "0 rows deleted"],
  ["delete --on id --rows mixed.csv", "1,Ida\n", "1 row deleted"],
  ["append --at 1 --autonumber id -f name=Al", "10,Al\n1,Ida\n9,Omar\n", "1 row added"],
  ["append --at 2 --replace 1 --autonumber id -f name=Al", "1,Ida\n10,Al\n", "1 row added, 1 row deleted"],
  ["append --at 3 -f id=a=b", "1,Ida\n9,Omar\na=b,\n", "1 row added"],
  [
    "upsert --on id --autonumber id --rows mixed.csv",
    "1,Ida\n9,Umar\n10,Lena\n11,Noor\n",
    "1 row changed, 2 rows added",
  ],
  ["upsert --on name --autonumber id --rows hash.csv", "1,Ida\n9,Omar\n", "0 rows changed"],
  ["upsert --on name -i -f name=IDA -f id=2", "2,Ida\n9,Omar\n", "1 row changed"],
])("%s", async (command, rows, note) => {
  expect(await edit(command)).toEqual({ exit: 0, stdout: `id,name\n${rows}`, stderr: expect.stringContaining(note) });
});

test.each([
  ["set --all --where id=1 -f name=x", "do not go together"],
  ["set --all -f name", "has no value"],
  ["set --all -f name=a -f Name=b", "twice"],
  ["delete --data-row 1-3", "the table has 2 rows"],
  ["delete --on id", "--rows"],
  ["append --at 4 -f id=2", "--at reaches data row 4"],
  ["append --at 2 --replace 2 -f id=2", "--replace reaches data row 3"],
  ["append --replace 1 -f id=2", "add --at"],
  ["append --rows extra.csv", 'extra.csv:1: no field "age"'],
  ["append --autonumber id=x -f name=a", "whole number"],
  ["upsert --on id --rows twice.csv", 'twice.csv:3: the key "5" is repeated'],
  ["upsert --on id -f name=a", "is not given"],
])("refuses %s", async (command, cause) => {
  expect(await edit(command)).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("--autonumber is exact past 2^53, and passes over other text", async () => {
  const { stdout } = await edit("append --autonumber id -f name=c", "id,name\n9007199254740993,a\n1e30,b\n");
  expect(stdout).toContain("\n9007199254740994,c\n");
});

test.each(["append -f id=1", "upsert --on id -f id=1"])(
  "%s says that an input with no bytes got no row",
  async (command) => {
    expect(await edit(command, "")).toEqual({
      exit: 0,
      stdout: "",
      stderr: expect.stringContaining("warning: no row was added"),
    });
  },
);

test("delete names the option for a listed key that misses by case", async () => {
  const { stdout, stderr } = await edit("delete --on name --rows hash.csv", "id,name\n1,IDA\n2,Ida\n");
  expect(stdout).toBe("id,name\n1,IDA\n");
  expect(stderr).toMatch(/note: .*"Ida" and "IDA".*--ignore-case/);
});

test("upsert does not add a near duplicate of a key, however late the table has it", async () => {
  const table = `id,name\n${"0,other\n".repeat(21_000)}1,IDA \n`;
  const stderr = expect.stringMatching(/stdin:21002: .*"Ida".*"IDA ".*--ignore-case and --ignore-space/s);
  expect(await edit("upsert --on name -f name=Ida -f id=7", table)).toMatchObject({ exit: 2, stderr });
  const { stdout } = await edit("upsert --on name -f name=Ida -f id=7 -i --ignore-space", "id,name\n1,IDA \n");
  expect(stdout).toBe("id,name\n7,IDA \n");
});

test("upsert updates the exact key among keys that differ in case", async () => {
  const { stdout } = await edit("upsert --on name -f name=Ida -f id=7", "id,name\n1,IDA\n2,Ida\n");
  expect(stdout).toBe("id,name\n1,IDA\n7,Ida\n");
});

test.each([
  ["STRASSE", "Straße"],
  ["a\u00a0b", "AB"],
  ["Zoe\u0308", "zoë"],
])("upsert takes %j for a near duplicate of %j", async (given, old) => {
  const { stderr } = await edit(`upsert --on name -f name=${given}`, `id,name\n1,${old}\n`);
  expect(stderr).toContain("is nearly this row's key");
});

test("upsert does not add two keys that are near duplicates of each other", async () => {
  inFolder({ "t.csv": "name\nBo\n", "new.csv": "name\nAnn\nCy\nann\n" });
  const { stderr } = await csvu(["upsert", "--on", "name", "--rows", "new.csv", "--inplace", "t.csv"]);
  expect(stderr).toContain('new.csv:4: the new key "ann" is nearly the new key "Ann" of line 2');
  expect(readFileSync("t.csv", "utf8")).toBe("name\nBo\n");
});

const MEMBERS = "id,name,mail\n1,Ann,a@x\n2,Bo,b@x\n3,Cy,c@x\n";
const SPARSE = [
  { id: 1, name: "Anna" },
  { id: 2, mail: "new@x" },
  { id: 3, name: null, mail: null },
  { id: 4 },
  { name: "Di" },
];

test.each([
  ["new.json", JSON.stringify(SPARSE)],
  ["new.jsonl", SPARSE.map((record) => JSON.stringify(record)).join("\n")],
  ["new.yaml", "- {id: 1, name: Anna}\n- {id: 2, mail: new@x}\n- id: 3\n  name:\n  mail: ~\n- id: 4\n- name: Di\n"],
  ["new.ltsv", "id:1\tname:Anna\nid:2\tmail:new@x\nid:3\tname:\tmail:\nid:4\nname:Di\n"],
])("upsert leaves the cells alone that a record of %s lacks, and so does its journal", async (name, content) => {
  inFolder({ "t.csv": MEMBERS, [name]: content });
  await csvu([
    "upsert",
    "--on",
    "id",
    "--rows",
    name,
    "--autonumber",
    "id",
    "--inplace",
    "--journal",
    "j.log",
    "t.csv",
  ]);
  const expected = "id,name,mail\n1,Anna,a@x\n2,Bo,new@x\n3,,\n4,,\n5,Di,\n";
  expect(readFileSync("t.csv", "utf8")).toBe(expected);
  expect((await csvu(["replay", "j.log"], MEMBERS)).stdout).toBe(expected);
});

test("upsert tells null from an absent key, in wide records too", async () => {
  const old = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`c${index}`, "old"]));
  const changes = [
    { ...old, c0: "new" },
    { c0: "old", c1: null, c2: "set", c299: null },
  ];
  inFolder({ "t.json": JSON.stringify([old]), "new.json": JSON.stringify(changes) });
  const { stdout } = await csvu(["upsert", "--on", "c0", "--rows", "new.json", "t.json", "--to", "json"]);
  expect(JSON.parse(stdout)).toEqual([{ ...old, ...changes[1] }, changes[0]]);
});
