import { expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";
import { convertFrom, quotedCsv, throughFormat } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

const CELLS = ["", "a", "two words", "東京", "Zoë", "e\u0301e", "😀", "7", "1200.50"];

test("a table of trimmed cells comes back as it was", async () => {
  const random = new SeededRandom("fixed");
  for (let round = 0; round < 40; round++) {
    const rows = random.some(8, () => [
      String(random.below(5000)),
      random.pick(CELLS),
      random.pick(CELLS),
      random.pick(CELLS),
    ]);
    const csv = quotedCsv([["id", "a", "second", "c"], ...rows]);
    expect(await throughFormat("fixed", csv)).toBe(csv);
  }
});

test("writes what view shows, less the rule", async () => {
  const csv = 'town,n,note\n東京,5,"a\nb"\nEly,"1,200.5",\n';
  const shown = (await csvu(["view"], csv)).stdout.split("\n").toSpliced(1, 1).join("\n");
  const stderr = expect.stringContaining("spelled out");
  expect(await csvu(["convert", "--to", "fixed"], csv)).toEqual({ exit: 0, stdout: shown, stderr });
});

test("finds columns that were padded by characters, and joins a piece with no name", async () => {
  const text = lines("town n note", "東京都心 1 a    b", "", "Ely  2");
  expect(await convertFrom("fixed", text)).toEqual(printed("town,n,note\n東京都心,1,a    b\nEly,2,\n"));
  expect(await convertFrom("fixed", "a   b\ncc  d\n", "--no-header")).toEqual(printed("a,b\ncc,d\n"));
});

test("--widths counts characters, and loses no text", async () => {
  expect(await convertFrom("fixed", "a b\n😀xyz\n1\n", "--widths", "2,2")).toEqual(printed("a,b\n😀x,yz\n1,\n"));
  expect(await convertFrom("fixed", "ab\n123\n", "--widths", "1,1")).toEqual(refused('stdin:2: "3" is past'));
  expect((await convertFrom("fixed", "ab\n123\n", "--widths", "1,1", "--lenient")).stdout).toBe("a,b\n1,23\n");
  expect(await convertFrom("fixed", "ab\n", "--widths", "1,0")).toEqual(refused("--widths cannot be"));
  expect(await convertFrom("csv", "ab\n", "--widths", "1")).toEqual(refused("--widths does not apply"));
});

test.each([
  [
    "a wide value",
    ["NAME  SIZE OWNER", "a     1    ida", "a-long-name 2 raj"],
    "NAME,SIZE,OWNER\na,1,ida\na-long-name,2,raj\n",
  ],
  [
    "wide values and a name of two words",
    ["Volume  Used Free Mounted on", "//box/a 4010002 811001 /mnt"],
    "Volume,Used,Free,Mounted on\n//box/a,4010002,811001,/mnt\n",
  ],
  [
    "a wide value and a last column of several words",
    ["PID  VSZ TTY CMD", "  1  726 ?   init -v", "  2 1234567 ? sh -c ls"],
    "PID,VSZ,TTY,CMD\n1,726,?,init -v\n2,1234567,?,sh -c ls\n",
  ],
  [
    "two words over short cells",
    ["POD   NOMINATED NODE   AGE", "web   <none>           2d"],
    "POD,NOMINATED NODE,AGE\nweb,<none>,2d\n",
  ],
  ["two words over numbers", ["Item  Unit price", "tea         3.50"], "Item,Unit price\ntea,3.50\n"],
  ["two words among near columns", ["Size Use% Mounted on", "252G  31% /"], "Size,Use%,Mounted on\n252G,31%,/\n"],
  ["an empty column among near ones", ["NAME  RO TYPE MOUNT", "vda    0 disk"], "NAME,RO,TYPE,MOUNT\nvda,0,disk,\n"],
  [
    "two words in every line",
    ["Full name   Age", "Ann Lee      30", "Robert Roe    4"],
    "Full name,Age\nAnn Lee,30\nRobert Roe,4\n",
  ],
])("reads %s", async (_, text, csv) => {
  expect(await convertFrom("fixed", lines(...text))).toEqual(printed(csv));
});

test("warns of columns that run together and cannot be parted", async () => {
  const { stderr } = await convertFrom("fixed", lines("NAME   TOWN   N", "Ann Leeson Ely 1", "Bo            2"));
  expect(stderr).toMatch(/warning: .* one field.*--widths/);
});
