import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const stats = (cells, ...args) =>
  csvu(["stats", "-f", "x", ...args], lines("k,x", ...cells.map((cell) => `a,"${cell}"`)));

test.each([
  ["integer", ["0", "-3", "NA", "1 200", "+5 €"]],
  ["number", ["1", "2.0"]],
  ["number", ["0,5", "(1.200,00 €)"]],
  ["date", ["2024-02-29", "31.01.2024"]],
  ["datetime", ["2024-01-01", "2024-01-01 09:30"]],
  ["boolean", ["True", "FALSE", ""]],
  ["string", ["", "null"]],
  ["string", ["1", "007"]],
  ["string", ["+4930"]],
  ["string", ["9007199254740993"]],
  ["string", ["192.168.100.200"]],
  ["string", ["2024-01-01", "5"]],
  ["string", ["5", "2024-01-01"]],
  ["string", ["2024-01-01", "2023-02-29"]],
  ["string", ["2024-01-01", "2o24-01-01"]],
  ["string", ["true", "1"]],
])("finds %s in %j", async (type, cells) => {
  expect((await stats(cells)).stdout.split("\n")[1].split(",")[1]).toBe(type);
});

test.each([
  ["1,234", "--decimal-mark", ".", "integer"],
  ["01/02/2024", "--date-order", "dmy", "date"],
])("takes %s as text until %s is given", async (cell, flag, value, type) => {
  const { stdout, stderr } = await stats([cell]);
  expect(stdout).toContain("x,string,1,0,1,,");
  expect(stderr).toContain(flag);
  expect((await stats([cell], flag, value)).stdout).toContain(`x,${type},`);
});

test("drops what it computed when text comes late, and says where", async () => {
  const { stdout, stderr } = await stats([...Array(1500).fill("2"), "two", "three"]);
  expect(stdout).toContain("x,string,1502,0,3,,,,,,\n");
  expect(stderr).toMatch(/^[^\n]*stdin:1502: note: [^\n]*"two"[^\n]*\n$/);
});

test("has no note when only half of the cells are numbers", async () => {
  expect((await stats(["a", "1"])).stderr).toBe("");
});

test("warns of a last row of totals", async () => {
  expect((await stats(["1", "2", "4", "7"])).stderr).toContain("--skip-footer");
});
