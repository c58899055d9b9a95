import { readFileSync, readdirSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { edit } from "../../src/index.js";
import { inFolder, startCsvu } from "../helpers/csvu.js";

const TABLE = '\ufeffsku;qty\r\n"a";"1"\r\n\r\nb;2\r\n"c";3';
const content = (name = "t.csv") => readFileSync(name, "utf8");

async function changed(table, change, options = {}) {
  inFolder({ "t.csv": table });
  await edit("t.csv", change, options);
  return content();
}

test("steps make the smallest change, and report whether the file changed", async () => {
  inFolder({ "t.csv": TABLE });
  const steps = [["set", { where: "sku=b", field: ["qty=9"] }]];
  expect(await edit("t.csv", steps, { inplaceBackupExt: ".bak" })).toBe(true);
  expect(await edit("t.csv", steps)).toBe(false);
  expect([content(), content("t.csv.bak")]).toEqual([TABLE.replace("b;2", "b;9"), TABLE]);
});

test("the file comes after a step's arguments, and is never stdin", async () => {
  inFolder({ "-": "n\n1\n2\n" });
  await edit("-", [["search", { args: ["n=2"] }]]);
  expect(content("./-")).toBe("n\n2\n");
});

test("a report, or a second file, is refused", async () => {
  inFolder({ "t.csv": TABLE, "u.csv": "a\n x\n" });
  await expect(edit("t.csv", [["count"]])).rejects.toMatchObject({ code: "usage" });
  await expect(edit("t.csv", [["trim", { args: ["u.csv"] }]])).rejects.toMatchObject({ code: "usage" });
  await expect(edit("absent.csv", () => {})).rejects.toMatchObject({ code: "io", file: "absent.csv" });
  expect([content(), content("u.csv")]).toEqual([TABLE, "a\n x\n"]);
});

test("a callback that changes nothing leaves the file untouched", async () => {
  inFolder({ "t.csv": "a,a,__proto__,toString\n1,2,3,4\n5\n" });
  const { ino } = statSync("t.csv");
  let seen;
  expect(await edit("t.csv", (records) => (seen = JSON.stringify(records[0])))).toBe(false);
  expect(seen).toBe('{"a":"1","a_2":"2","__proto__":"3","toString":"4"}');
  expect(statSync("t.csv").ino).toBe(ino);
});

test("untouched records and cells keep their bytes", async () => {
  const result = await changed(TABLE, async (records) => {
    await sleep(1);
    records[2].qty = 4;
    records.splice(1, 1);
    records.push({ sku: "d;e" }, { qty: new Date(0) });
  });
  expect(result).toMatch(/^\ufeffsku;qty\r\n"a";"1"\r\n\r\n"c";4\r\n"d;e";\r\n;1970-01-01T00:00:00.000Z(\r\n)?$/);
});

test("records that move keep their bytes, and comments their place", async () => {
  const result = await changed('n\n"1"\n# half\n2\n"3"\n', (records) => records.reverse(), { commentChar: "#" });
  expect(result).toBe('n\n"3"\n# half\n2\n"1"\n');
});

test.each([
  [(records) => (records[1].qyt = "1"), { code: "field", file: "t.csv", line: 4 }],
  [(records) => delete records[1], { code: "value", file: "t.csv" }],
  [(records) => Promise.reject(new RangeError(String(records.pop()))), { name: "RangeError" }],
])("a failed change leaves the file and no lock (%#)", async (change, error) => {
  await expect(changed(TABLE, change)).rejects.toMatchObject(error);
  expect([content(), readdirSync(".")]).toEqual([TABLE, ["t.csv"]]);
});

test("a record for an empty file is not dropped in silence", async () => {
  await expect(changed("", (records) => records.push({ a: "1" }))).rejects.toMatchObject({ code: "field" });
});

test("edits in this process and in others take turns", async () => {
  inFolder({ "t.csv": "n\n0\n" });
  const addOne = async ([record]) => {
    const before = Number(record.n);
    await sleep(15);
    record.n = before + 1;
  };
  const shell = () => startCsvu(["munge-field", "-f", "n", "-e", "Number($_) + 1", "--inplace", "t.csv"]).done;
  await Promise.all([shell(), shell(), ...Array.from({ length: 10 }, () => edit("t.csv", addOne))]);
  expect(content()).toBe("n\n12\n");
});

test("sql changes the table by its name", async () => {
  expect(await changed(TABLE, [["sql", { args: ["update t set qty = 7 where sku = 'b'"] }]])).toBe(
    TABLE.replace("b;2", "b;7"),
  );
});

test("a typed header gives typed values, and those that stay keep their spelling", async () => {
  const addOne = ([record]) => (record.n += 1);
  const result = await changed("n:int,x:float,ok:bool\n1,2.50,TRUE\n", addOne, { typedHeader: true });
  expect(result).toBe("n:int,x:float,ok:bool\n2,2.50,TRUE\n");
});

test("a number is written with the decimal mark that was given", async () => {
  const options = { typedHeader: true, decimalMark: "," };
  expect(await changed("x:float;n:int\n1,5;1\n", ([first]) => (first.x += 1), options)).toBe("x:float;n:int\n2,5;1\n");
});
