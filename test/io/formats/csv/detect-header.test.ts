import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { STATEMENTS } from "../../../helpers/statements.js";

const read = (text: string, ...args: string[]) => csvu(["csv", "--output-header", ...args], text);
const UNITS = "station,temp,wind\n,°C,m/s\nAyr,4,5\nEly,6,7\n";
const R_TABLE = '"kind","site"\n"t1","oak","north"\n"t2","elm","south"\n';
const TWO_ROWS = "Shop,Sales,\nname,count,value\nNorth,4,10.50\n";

test.each(Object.entries(STATEMENTS))("finds the table of a statement: %s", async (_, [text, firstName, rows]) => {
  const { stdout, stderr } = await read(text, "--output-tsv");
  const [names, ...lines] = stdout.trimEnd().split("\n");
  expect([names!.split("\t")[0], lines.length]).toEqual([firstName, rows]);
  expect(stderr).toContain(firstName === "field1" ? "--header" : "--skip-lines");
});

test.each([
  "country,2021\nPeru,10.5\n",
  "country,2021,2022\nPeru,1990,2005\n",
  "region,1/22/20,1/23/20\nEast,0,2\n",
  "0,1,2\n0.5,7,9\n",
  "size,10,20,30\nA,1,5,3\n",
  "wavelength,400,415,455\nA,0.5,0.7,3.1\n",
  "size,item\nL,Shirt\n42,Shoe\n7,Hat\n",
  "id,name\n(new),Ann\n2,Bo\n3,Cy\n",
  "date,1,5\n2024-01-01,4,5\n",
  "name,score,time\nAnn,absent,sick\nBo,5,3\nCy,6,4\n",
  "date,payee,amount\nPending,Shop,\n2024-01-01,Bus,5\n",
  "id,lead,zinc\n,<5,<1\n2,7,3\n",
])("leaves %j as it is", async (text) => {
  expect(await read(text)).toMatchObject({ stdout: text, stderr: "" });
});

test.each([
  [UNITS, [], "station,temp,wind\nAyr,4,5\nEly,6,7\n"],
  [UNITS, ["--keep-all-rows", "--output-tsv"], UNITS.replaceAll(",", "\t")],
  [UNITS, ["--header-rows", "2"], "station,temp °C,wind m/s\nAyr,4,5\nEly,6,7\n"],
  [`Report\n\n${TWO_ROWS}`, ["--header-rows", "2"], "Shop name,Sales count,Sales value\nNorth,4,10.50\n"],
  [",Sales,,\nname,a,b,c\nx,1,2,3\n", ["--header-rows", "2"], "name,Sales a,Sales b,Sales c\nx,1,2,3\n"],
  [R_TABLE, [], ",kind,site\nt1,oak,north\nt2,elm,south\n"],
  ['"x"\n"1"\t5\n"2"\t6\n', [], ",x\n1,5\n2,6\n"],
  ["name\nAnn\nLee, Bo\nRoe, Cy\nPoe, Di\n", [], 'name\nAnn\n"Lee, Bo"\n"Roe, Cy"\n"Poe, Di"\n'],
])("reads %j with %j", async (text, args, stdout) => {
  expect(await read(text, ...args)).toMatchObject({ stdout });
});

test("--header takes a line of data for names", async () => {
  expect(await csvu(["count", "--header"], "2024-01-01,5\n2024-01-02,6\n")).toMatchObject({
    stdout: "1\n",
    stderr: "",
  });
});

test.each([
  "name,city\nAnn,Oslo,x\nBo,Rome,y\nCy,Lima,z\n",
  "name,age\nAnn,3,x\nBo,4,y\n",
  R_TABLE.replace("t2", "t1"),
])("does not take the short header of %j for a title", async (text) => {
  expect(await read(text)).toMatchObject({ exit: 2, stderr: expect.stringContaining("3 cells for 2 fields") });
});

test("does not take a table for the titles of a wider summary under it", async () => {
  const text = "Date,Paid\n2024-01-01,5\n2024-01-02,6\n\nKind,Count,Sum\nx,2,11\n";
  expect((await read(text)).stderr).not.toContain("above the table");
});

test("points to a later line that has an unknown field", async () => {
  const { stderr } = await csvu(["select-fields", "-f", "town"], "\nwho,where\nname,town\nAnn,Ely\n");
  expect(stderr).toContain("--skip-lines 2");
});

test.each([
  ["Statement 1\n30.01.2024;Bus;-7,70\n31.01.2024;Tea;-2,00\n", ["-f", "field2=x"], /Bus|Tea/g],
  [UNITS, ["-f", "station=x"], /Ayr|Ely/g],
  [R_TABLE, ["-f", "kind=x"], /oak|elm/g],
  [TWO_ROWS, ["-f", "Shop name=x", "--header-rows", "2"], /North/g],
])("keeps the lines above the rows of %j in place", async (text, args, changed) => {
  inFolder({ "t.csv": text });
  await csvu(["set", "--all", ...args, "--inplace", "t.csv"]);
  expect(readFileSync("t.csv", "utf8")).toBe(text.replace(changed, "x"));
});

test("moves fields in place only together with their units", async () => {
  inFolder({ "t.csv": UNITS });
  const edit = ["select-fields", "-f", "station", "-f", "wind", "--inplace", "t.csv"];
  expect((await csvu(edit)).stderr).toContain("--keep-all-rows");
  expect(readFileSync("t.csv", "utf8")).toBe(UNITS);
  await csvu([...edit, "--keep-all-rows"]);
  expect(readFileSync("t.csv", "utf8")).toBe("station,wind\n,m/s\nAyr,5\nEly,7\n");
});

test("refuses an edit after which the first row would be read as names", async () => {
  const text = "30.01.2024;Bus;-7,70\n31.01.2024;Tea;-2,00\n";
  inFolder({ "t.csv": text });
  const { stderr } = await csvu(["select-fields", "-f", "field2", "--inplace", "t.csv"]);
  expect([stderr.includes("--no-header"), readFileSync("t.csv", "utf8")]).toEqual([true, text]);
});

test("reads a workbook's first rows by the same rules", async () => {
  inFolder();
  await csvu(["csv", "--keep-all-rows", "-o", "units.xlsx"], UNITS);
  await csvu(["csv", "-o", "bare.xlsx"], "2024-01-30,Bus,-7.5\n2024-01-31,Tea,-2\n");
  await csvu(["csv", "--header", "-o", "named.xlsx"], "5,12\n7,9\n");
  expect((await csvu(["count", "units.xlsx"])).stdout).toBe("2\n");
  expect((await csvu(["count", "bare.xlsx"])).stdout).toBe("2\n");
  expect((await csvu(["count", "named.xlsx"])).stdout).toBe("1\n");
  expect(await csvu(["csv", "--header-rows", "2", "units.xlsx"])).toMatchObject({
    stdout: "station,temp °C,wind m/s\nAyr,4,5\nEly,6,7\n",
    stderr: "",
  });
  expect((await csvu(["csv", "units.xlsx", "-O", "-o", "units.xlsx"])).stderr).toContain("rows under the names");
});
