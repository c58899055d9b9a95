import { expect, test } from "vitest";
import { csvu, inFolder } from "../helpers/csvu.js";
import { read } from "../helpers/files.js";

const DATED = "day,shop,paid\n2024-03-01,Bakery,4.00\n2024-03-02,Bus,6.00\n";
const PLAIN = "brand,town,paid\nShell,Ely,4\nEsso,Rye,6\n";

test.each([
  `${DATED}Total,,99.00\n`,
  `${DATED},Card total,10.00\n`,
  `${DATED}Total debits,,10.00\nTotal credits,,0.00\n\nPage 1 of 1\n`,
  `${DATED}Итого:,,10.00`,
  `${DATED}Total,,,10.00\n`,
  `${DATED}Closing balance,,110.00\n`,
  `${DATED},Saldo per 31.03.2024,110.00\n`,
  "kind,day,shop,paid\nD,2024-03-01,Bus,4\nD,2024-03-02,Cab,6\nT,2,10\n",
  "shop,day,paid\nBus,2024-03-01,4\nCab,2024-03-02,6\nEOF,U123\n",
  "no,shop,paid,day\n1,Bus,4,2024-03-01\n2,Cab,6,2024-03-02\n,,,\n2,record(s) downloaded,\nSeller ID : ann\n",
  `${DATED}*** END ***\n`,
  `${DATED},,10.00\n`,
  "day,paid,start,end\n,,$5.00,\n2024-03-01,4,,\n2024-03-02,6,,\n,,,$15.00\n",
  `${DATED}\nCount,2,\n`,
  `${DATED}Total payments: 2,,10.00\n`,
  `${DATED},Balance carried forward,110.00\n`,
  `${DATED},Alter Kontostand,110.00\n`,
  `${DATED}""\n"","","","This is no advice on tax or law."\n`,
  "day,value,paid\n2024-03-01,2024-03-01,4\n2024-03-02,2024-03-02,6\nKontostand,2024-03-31,110\n",
  "day,shop,paid,left\n,Opening balance,,100\n2024-03-01,Bus,4,96\n2024-03-02,Cab,6,90\n,Closing balance,,90\n",
  `${DATED},,\n"No advice is given,\nor implied, here, at all.",,\nSaved 2024-03-04,,\n`,
  `${DATED}day,shop,paid\n`,
  `${PLAIN}合计,,10\n`,
  `${PLAIN}Total: Ely,,4\nTotal: all,,10\n`,
  `${PLAIN}Page 1 of 1,,\n`,
  "brand,town,paid\n,,10,Grand total\nShell,Ely,4\nEsso,Rye,6\n",
  "brand,town,paid\nTotal,,10\nShell,Ely,4\nbrand,town,paid\nEsso,Rye,6\nTotal,,10\n",
])("leaves out what is not data in %j", async (input) => {
  const sum = await csvu(["sum", "-f", "paid"], input);
  expect(sum.stdout).toBe("paid\n10\n");
  expect(sum.stderr).toContain("--keep-all-rows");
  expect(sum.stderr).not.toContain("warning");
  expect((await csvu(["count"], input)).stdout).toBe("2\n");
});

test.each([
  `${DATED}2024-03-03,Total,11.00\n`,
  `${DATED}Pending,,2\n`,
  `${DATED}2024-03-03,,\n`,
  `${DATED},,12.00\n`,
  `${DATED},Balance transfer,12.00\n`,
  `${DATED}to be,announced,\n`,
  `${PLAIN}Juan Carlos de la Silva,,\n`,
  `${PLAIN}Totally Nuts,Ayr,7\n`,
  "id,shop,paid\n1,Bus,4\n2,Cab,6\n3,Total,11\n",
])("keeps every row of %j", async (input) => {
  expect(await csvu(["count"], input)).toEqual({ exit: 0, stdout: "3\n", stderr: "" });
  expect((await csvu(["sum", "-f", "paid"], input)).stderr).not.toContain("total");
});

test.each([`${PLAIN}Total,Ayr,40\n`, "brand,paid\nTotal,40\nShell,4\nEsso,6\n"])(
  "a labelled row that does not add up stays, with a warning: %j",
  async (input) => {
    const { stdout, stderr } = await csvu(["sum", "-f", "paid"], input);
    expect(stdout).toBe("paid\n50\n");
    expect(stderr).toMatch(/warning.*--skip-footer/);
  },
);

test("options keep every row, or say how many lines go", async () => {
  const input = `${DATED}Total,,10.00\nPage 1 of 1,,\n`;
  expect((await csvu(["count", "--keep-all-rows"], input)).stdout).toBe("4\n");
  expect((await csvu(["count", "--strict"], input)).stdout).toBe("4\n");
  expect((await csvu(["count", "--skip-footer", "1"], input)).stdout).toBe("3\n");
});

test("a converter keeps totals in silence, unless it is part of a chain that computes", async () => {
  const input = `${PLAIN}Total,,10\n`;
  expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: input, stderr: "" });
  expect(await csvu(["csv"], `${PLAIN},,10,Total\n`)).toEqual({ exit: 0, stdout: input, stderr: "" });
  expect((await csvu(["csv", "then", "count"], input)).stdout).toBe("2\n");
});

test.each([
  ["first", "item,n\nTotal,40000\n", ""],
  ["last", "item,n\n", "Total,40000\n"],
])("a total that stands %s is checked against all of a long file or pipe", async (_, top, bottom) => {
  const text = top + '"a ""b"" and some more",2\n'.repeat(20_000) + bottom;
  inFolder({ "t.csv": text });
  expect((await csvu(["count", "t.csv"])).stdout).toBe("20000\n");
  expect((await csvu(["count"], text)).stdout).toBe("20000\n");
});

test("in place, what is left out keeps its bytes and its place", async () => {
  const text = 'Day;Item\r\n2024-03-01;Tea\r\nDay;Item\r\n2024-03-02;Tea\r\n"Total";2\r\n\r\nPage 1 of 1\r\n';
  inFolder({ "t.csv": text });
  await csvu(["set", "--all", "-f", "Item=x", "--inplace", "t.csv"]);
  expect(read("t.csv")).toBe(text.replaceAll("Tea", "x"));
});

test.each(["xlsx", "json", "md"])("a total that was converted to %s is still not data", async (format) => {
  inFolder({ "t.csv": `${PLAIN}Total,,10\n` });
  await csvu(["convert", "t.csv", "-o", `t.${format}`]);
  expect((await csvu(["sum", "-f", "paid", `t.${format}`])).stdout).toBe("paid\n10\n");
  expect(await csvu(["convert", `t.${format}`])).toEqual({ exit: 0, stdout: read("t.csv"), stderr: "" });
});

test("subtotals that stay between the rows get a warning", async () => {
  const { stderr } = await csvu(["count"], `${DATED}Subtotal,,10.00\n2024-04-01,Bus,1.00\nTotal,,11.00\n`);
  expect(stderr).toMatch(/warning: subtotals/);
});

test("an edit is refused if a total would become a row, and the hint lets it through", async () => {
  const text = `${PLAIN}Total,,10\n`;
  const edit = ["set", "--all", "-f", "paid=1", "--inplace", "t.csv"];
  inFolder({ "t.csv": text });
  expect(await csvu(edit)).toMatchObject({ exit: 2, stderr: expect.stringContaining("--skip-footer") });
  expect(read("t.csv")).toBe(text);
  await csvu([...edit, "--skip-footer", "1"]);
  expect(read("t.csv")).toBe("brand,town,paid\nShell,Ely,1\nEsso,Rye,1\nTotal,,10\n");
});

test("a dated first row stays above a footer that outnumbers the rows", async () => {
  const footer = "This is no advice on tax or law.\nPage 1 of 1\n";
  const input = `day,shop,count\n2024-03-01,Total Wine,3\n2024-03-02,Bus,3\n\n${footer}`;
  expect((await csvu(["count"], input)).stdout).toBe("2\n");
});

test("a balance with a date stays, with a warning", async () => {
  const { stdout, stderr } = await csvu(["sum", "-f", "paid"], `${DATED}2024-03-31,Endsaldo,100.00\n`);
  expect(stdout).toBe("paid\n110\n");
  expect(stderr).toMatch(/warning: the last row looks like a balance.*--skip-footer/);
});

test.each([
  '"Cheque";"Cheque";****1234;31/03/2024;;12,50\n13/03/2024;CB;Bus;x;-4,00\n14/03/2024;CB;Cab;y;-6,00\n',
  '"";"";""\n"";"SALDO 31.03.2024";12,50\n"Day";"Shop";"Paid"\n2024-03-01;Bus;4,00\n2024-03-02;Cab;6,00\n',
])("finds two rows under the account line of %j", async (input) => {
  expect((await csvu(["count"], input)).stdout).toBe("2\n");
});

test("an undated payment that names a balance stays", async () => {
  const input = "day,shop,ref,paid\n2024-03-01,Bus,,4\n2024-03-02,Cab,,6\n,Saldo Visa,77,5\n";
  expect((await csvu(["sum", "-f", "paid"], input)).stdout).toBe("paid\n15\n");
});

test.each([
  [",Saldo Visa,5.00", 15],
  [",Ausgleich Saldo,5.00", 15],
  ["2024-03-31,Total balance,10.00", 20],
])("the doubtful last row %j stays, with a warning", async (row, sum) => {
  const { stdout, stderr } = await csvu(["sum", "-f", "paid"], `${DATED}${row}\n`);
  expect(stdout).toBe(`paid\n${sum}\n`);
  expect(stderr).toMatch(/warning.*--skip-footer/);
});

test("--skip-footer 0 leaves out nothing at the end", async () => {
  const input = `${DATED}Total,,10.00\nPage 1 of 1,,\n`;
  expect(await csvu(["count", "--skip-footer", "0"], input)).toEqual({ exit: 0, stdout: "4\n", stderr: "" });
});

test("patch applies a change that looks like a total", async () => {
  inFolder({ "c.csv": "op,item,field,old,new\nchanged,a,n,1,2\nchanged,b,n,3,4\nchanged,Total,n,4,6\n" });
  const { stdout } = await csvu(["patch", "-", "c.csv"], "item,n\na,1\nTotal,4\nb,3\n");
  expect(stdout).toBe("item,n\na,2\nTotal,6\nb,4\n");
});

test("an edit is refused if a row would become a total, and the hint lets it through", async () => {
  const text = `${PLAIN}Total,Ayr,40\n`;
  const edit = ["set", "--where", "brand=Total", "-f", "paid=10", "--inplace", "t.csv"];
  inFolder({ "t.csv": text });
  expect(await csvu(edit)).toMatchObject({ stderr: expect.stringContaining("a row would be left out") });
  expect(read("t.csv")).toBe(text);
  await csvu([...edit, "--keep-all-rows"]);
  expect(read("t.csv")).toBe(`${PLAIN}Total,Ayr,10\n`);
});

test.each(["saw10,3,0\nAwl2,12,1\nnail file,,1", "A1,x,50\nB2,y,50\nspare,,100"])(
  "a row with words for its ID is data, though it equals the sum: %j",
  async (rows) => {
    expect(await csvu(["count"], `tool,note,qty\n${rows}\n`)).toMatchObject({ stdout: "3\n", stderr: "" });
  },
);

test.each([
  "id,note,paid\nA1,x,40\nA2,y,60\nspare part,,100\n",
  "day,shop,ref,paid\n2024-03-01,Bus,a,40\n2024-03-02,Cab,b,60\n,Inn,,100\n",
  "day,shop,paid\n2024-03-01,Bus,40\n2024-03-02,Cab,60\nNot yet booked,,100\n",
])("a last row with no label stays though it equals the sum, and a sum warns: %j", async (input) => {
  expect(await csvu(["count"], input)).toEqual({ exit: 0, stdout: "3\n", stderr: "" });
  const { stdout, stderr } = await csvu(["sum", "-f", "paid"], input);
  expect(stdout).toBe("paid\n200\n");
  expect(stderr).toMatch(/warning: the last row looks like a total.*--skip-footer 1/);
});
