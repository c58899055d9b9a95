import { expect, it, onTestFinished, vi } from "vitest";
import { TempFile } from "../../../src/core/spill/index.js";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { groupedRows, inGroups, outputInAnyMemory, tableOf } from "../../helpers/grouped-rows.js";

it.each([0, 1, 2, 3, 40, 900])("agrees with a stable sort on the best %i rows, in any memory", async (count) => {
  const rows = groupedRows(new SeededRandom(count), 4000);
  for (const sign of [1, -1]) {
    const best = inGroups(rows).flatMap((group) =>
      group
        .filter(([, n]) => n !== "")
        .sort((a, b) => sign * (Number(b[1]) - Number(a[1])))
        .slice(0, count),
    );
    const args = ["top", "-f", "n", "-g", "g", "-n", String(count), ...(sign < 0 ? ["--smallest"] : [])];
    expect(await outputInAnyMemory(args, tableOf(rows))).toBe(tableOf(best));
  }
});

it("tells long numbers apart by their last digit", async () => {
  const input = `id\n${"9007199254740992000\n".repeat(3000)}9007199254740992001\n`;
  expect((await csvu(["top", "-f", "id", "-n", "1"], input)).stdout).toBe(lines("id", "9007199254740992001"));
});

it("ranks dates when the first value is one", async () => {
  const { stdout } = await csvu(["top", "-f", "day"], lines("day,n", "NA,1", "31/01/2024,2", "01/02/2024,3"));
  expect(stdout).toBe(lines("day,n", "01/02/2024,3", "31/01/2024,2"));
});

it("refuses text among the numbers, with its line and field", async () => {
  const { exit, stderr } = await csvu(["top", "-f", "kg"], lines("id,kg", "1,5", "2,12kg"));
  expect([exit, stderr]).toEqual([2, expect.stringContaining(':3: "12kg" in field "kg" is not a number')]);
});

it("needs no temporary file even if every row beats those before it", async () => {
  const write = vi.spyOn(TempFile.prototype, "write");
  onTestFinished(() => write.mockRestore());
  const input = `n\n${[...Array(100_000).keys()].join("\n")}\n`;
  const { stdout } = await csvu(["top", "-f", "n", "-n", "1", "--memory", "2M"], input);
  expect([stdout, write.mock.calls.length]).toEqual([lines("n", "99999"), 0]);
});

it("loses no long number that ties with a short one as a double", async () => {
  const cells = ["0.3", "0.30000000000000000001", "0.29999999999999999999"];
  const input = lines("id,n", ...Array.from({ length: 3000 }, (_, id) => `${id},${cells[id < 2000 ? 2 : id % 3]}`));
  const ids = async (...more) => (await csvu(["top", "-f", "n", ...more, "then", "select", "id"], input)).stdout;
  expect(await ids("-n", "2")).toBe(lines("id", "2002", "2005"));
  expect(await ids("-n", "2", "--smallest")).toBe(lines("id", "0", "1"));
});

it.for([
  [["$1", "€12345678901234567890"], /not converted\n$/],
  [["31/12/45 1:02:03.5", "30/12/45 1:02:03.25"], /--first-year 1930 \(2 times\)\n$/],
])("counts a warning once for each of %j", async ([cells, message]) => {
  expect((await csvu(["top", "-f", "v"], lines("v", ...cells))).stderr).toMatch(message);
});
