import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

const ENGLISH = "0,Payment to the store for the things\n".repeat(4000);
const SAMPLES = [
  ["shift_jis", "1,コンビニでお弁当を買いました\n2,電車の定期券を更新しました\n"],
  // The first character is also valid as UTF-8.
  ["gb18030", "1,小店买了一些水果和蔬菜\n2,这个月的电话费和水电费\n"],
  ["windows-1251", "1,Покупка продуктов в магазине\n2,Оплата проезда на автобусе\n"],
  ["windows-1250", "1,Příchozí úhrada za služby\n2,Výběr hotovosti z bankomatu\n3,Trvalý příkaz na pojištění\n"],
  ["windows-1252", "1,Großhandel in Köln\n2,Rechnung für die Bäckerei\n"],
  ["windows-1252", "1,Card payment of £5.00\n2,Standing order of £7\n"],
] as const;

test.each(SAMPLES)("reads %s, wherever it starts", async (encoding, rows) => {
  for (const text of [`id,text\n${rows}`, `id,text\n${ENGLISH}${rows}`]) {
    const { stdout, stderr } = await csvu(["csv"], iconv.encode(text, encoding));
    expect(stderr.toLowerCase()).toContain(`read as ${encoding};`);
    expect(stdout === text).toBe(true);
  }
});

test("an edit in place keeps the encoding that a late byte shows", async () => {
  const [encoding, rows] = SAMPLES[0];
  inFolder({ "a.csv": iconv.encode(`id,text\n${ENGLISH}${rows}`, encoding) });
  await csvu(["set", "--where", "id == 2", "-f", "id=9", "--inplace", "a.csv"]);
  const expected = iconv.encode(`id,text\n${ENGLISH}${rows.replace("2", "9")}`, encoding);
  expect(readFileSync("a.csv").equals(expected)).toBe(true);
});

test.each([
  ["much padding", `id,n${"\0".repeat(60)}\n`.concat(`1,2${"\0".repeat(61)}\n`.repeat(2))],
  ["one NUL before each line end", "id,n\0\n11,2\0\n12,3\0\n"],
  ["one NUL after each line end", "id,n\n\u000011,2\n\u000012,3\n\0"],
  ["padding in UTF-16", Buffer.from(["id,n", "1,2", "3,4", ""].join(`${"\0".repeat(40)}\n`), "utf16le")],
])("a table with %s is neither binary nor misread", async (_, input) => {
  const { exit, stdout } = await csvu(["csv"], input);
  expect([exit, stdout.replaceAll("\0", "").slice(0, 5)]).toEqual([0, "id,n\n"]);
});
