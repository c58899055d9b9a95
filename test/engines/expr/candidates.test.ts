// A comparison with a text or a pattern picks a batch's rows before the code runs. That must change nothing.
import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const INPUT = "status,n\npaid,1\npain,2\npaid up,3\n,4\npa,5\npaid,6\npaid-a,7\npaid-b,8\n";

async function kept(code) {
  const { stdout } = await csvu(["grep", "-e", code], INPUT);
  return stdout.match(/\d$/gm)?.join("") ?? "";
}

test.each([
  ['$status === "paid"', "16"],
  ['"pa" == $status', "5"],
  ['$status === ""', "4"],
  ['$status === "paid-b"', "8"],
  ['$status !== "paid"', "234578"],
  ['$status === "paid" && $n > 1', "6"],
  ['$status === "paid" && data_rownum === 6 && rownum === 7', "6"],
  ['$status === "paid" || $n === 2', "126"],
  ['$status === "paid" && $n > 1 || $n === 2', "26"],
  ['!($status === "paid" && $n > 1)', "1234578"],
  ["/aid.*up/.test($_.status)", "3"],
  ["/^PA/i.test($_.status) && data_rownum > 5", "678"],
  ["/-b/.test($status) || $n === 1", "18"],
  ["/7/.test($n)", "7"],
])("%s keeps the rows %s", async (code, rows) => expect(await kept(code)).toBe(rows));

test("an error behind such a comparison names its line", async () => {
  const { stderr } = await csvu(["grep", "-e", '$status === "pa" && $n.no.such'], INPUT);
  expect(stderr).toMatch(/:6\b/);
});
