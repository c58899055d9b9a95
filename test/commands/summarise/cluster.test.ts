import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const table = (values: string[]) => lines("v,w", ...values.map((value) => `"${value}",1`));
const cluster = async (values: string[], ...args: string[]) =>
  (await csvu(["cluster", "-f", "v", ...args], table(values))).stdout;
const HEADER = "value,count,canonical";

test("lists group by group, and the most frequent or else the first is canonical", async () => {
  expect(await cluster(["oslo", "Bo Ek", "Lima", "Oslo", "Ek Bo", "Oslo", "Lima"])).toBe(
    lines(HEADER, "Oslo,2,Oslo", "oslo,1,Oslo", "Bo Ek,1,Bo Ek", "Ek Bo,1,Bo Ek"),
  );
});

test.each([
  ["Ann Lee", "LÉE,Ann"],
  ["Coca Cola", "Coca-Cola"],
  ["CocaCola", "Coca-Cola"],
  ["Pat OBrien", "O´Brien,Pat"],
  ["ACME Inc", "A.C.M.E., Inc."],
  ["Tromso", " Tromsø"],
  ["Caf\u00e9", "Cafe\u0301"],
  ["Shop 5", "Shop #5"],
])("%j and %j are twins", async (a, b) => {
  expect(await cluster([a, b])).toContain(`\n${a},1,${a}\n`);
});

test.each([
  ["C++", "C#", "C", "C-"],
  ["1.5", "15", "5.1", "-15", ".15", "15%", "$15"],
  ["2024-01-02", "2024-02-01"],
  ["?", "-", "...", "", " "],
  ["Bora Bora", "Bora"],
])("%j and its like are not twins", async (...values) => {
  expect(await cluster(values)).toBe(lines(HEADER));
  expect(await cluster(values, "--similar", "0.9")).toBe(lines(HEADER));
});

test("--similar takes slips, also where they change the order of the words", async () => {
  const values = ["Katherine Ek", "Ek, Katharine", "Omar", "Catherine Ek"];
  expect(await cluster(values)).toBe(lines(HEADER));
  expect(await cluster(values, "--similar", "0.9")).toBe(
    lines(HEADER, "Katherine Ek,1,Katherine Ek", '"Ek, Katharine",1,Katherine Ek', "Catherine Ek,1,Katherine Ek"),
  );
});

test("gives the same list when it spills", async () => {
  const values = Array.from({ length: 2000 }, (_, n) => (n < 1000 ? `firm ${n}` : `${n % 1000} Firm`));
  const list = await cluster(values);
  expect(list.split("\n")).toHaveLength(2002);
  expect(await cluster(values, "--memory", "1")).toBe(list);
});

test("replace reads the list back, outer spaces and all", async () => {
  inFolder({ "t.csv": table(["Total", " total", " TOTAL ", "total "]) });
  await csvu(["cluster", "-f", "v", "t.csv", "-o", "list.csv"]);
  const { stdout } = await csvu(["replace", "-f", "v", "--map", "list.csv", "t.csv"]);
  expect(stdout).toBe(`v,w\n${"Total,1\n".repeat(4)}`);
});
