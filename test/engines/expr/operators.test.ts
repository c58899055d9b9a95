import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const TABLE = lines(
  "qty,price,rate,min,day,due,id,at,name",
  "4,1.50,12%,05,15.03.2024,03/01/2024,9007199254740993,2024-01-01T00:00:00.000000002Z,Bo",
  "NA,100.10,5%,30,,03/31/2024,9007199254740992,2024-01-01T00:00:00.000000001Z,NA",
);

const run = (code) => csvu(["map", "-e", code], TABLE);

test.each([
  ["$price - 100", "-98.5", "0.1"],
  ["$price * 3 === 300.3", "false", "true"],
  ["let t = 0.1, o = { t }; t += 0.2; o.t *= 3; return t === 0.3 && o.t === 0.3", "true", "true"],
  ['$price === "1.50"', "true", "false"],
  ["$min === 5", "true", "false"],
  ["typeof $min", "string", "string"],
  ['"n" + $qty + `${$qty}`', "n44", "nNANA"],
  ["$rate * 2 + $min * 60", "300.24", "1800.1"],
  ["$day > $due", "true", "false"],
  ["$day - $due", "14", ""],
  ["date($day) - $due", "14", ""],
  ['$due === "2024-03-31"', "false", "true"],
  ["new Date($due).toISOString()", "2024-03-01T00:00:00.000Z", "2024-03-31T00:00:00.000Z"],
  ["$id > 9007199254740992", "true", "false"],
  ["$id === 9007199254740993", "true", "false"],
  ['$at > "2024-01-01T00:00:00.000000001Z"', "true", "false"],
  ["$price / ($min - 5) || 0", "0", "4.004"],
  ["`<${$qty * 2}>`", "<8>", "<>"],
  ["($qty * 2).toFixed(1)", "8.0", ""],
])("%s gives %j and %j, also through variables", async (code, ...expected) => {
  expect((await run(code)).stdout).toBe(lines(...expected));
  const names = [...new Set(code.match(/\$\w+/g))];
  if (names.length === 0) return;
  const moves = names.map((name) => `const v${name.slice(1)} = ${name};`).join(" ");
  expect((await run(`${moves} return ${code.replace(/\$(?=\w)/g, "v")}`)).stdout).toBe(lines(...expected));
});

test.each([
  ["$qty * 60 + $min", /:2: .*num\(\$min\)/],
  ["$name > 5", /:2: "Bo".*--missing/],
  ["$day + 1", /is a date.*add\(/],
  ["$price.trim()", /\$_\.price is its text/],
  ["$price / ($qty - 4)", /:2: .*division by zero.*\|\| or \?:/],
  ["year > 2020", /\$year/],
  ["yaer($day)", /did you mean year/],
])("%s is an error", async (code, message) => {
  expect(await run(code)).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
});

test("warns of the rows that a missing cell decided, unless the code fills it", async () => {
  expect((await run("$qty * 2")).stderr).toMatch(/:3: warning: .*\(\$qty \|\| 0\)/);
  for (const code of ["($qty || 0) * 2", "$qty * 2 || 0", "$qty"]) expect((await run(code)).stderr).toBe("");
});

test("a cell that is not a number fails a check, and does not stop it", async () => {
  const result = await csvu(["check-cell-values", "--with-code", "$_ > 0"], lines("n", "1", "lots", "5%"));
  expect(result).toMatchObject({ exit: 1, stderr: expect.stringContaining("lots") });
});

test("a function yields to the code's own variable, but only in its scope", async () => {
  expect((await run("[2].map((year) => year * 2)[0] + year($due)")).stdout).toBe(lines("2028", "2028"));
});

test.each([
  ["--by-code", "$a.due - $b.due"],
  ["--key", "$due"],
])("sort-rows %s %s orders by date", async (...options) => {
  const { stdout } = await csvu(["sort-rows", ...options], lines("due", "01/31/2025", "02/01/2024"));
  expect(stdout).toBe(lines("due", "02/01/2024", "01/31/2025"));
});
