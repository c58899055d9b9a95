import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
const ALPHABETS = {
  ascii: [...range(0x20, 0x7e), ..."\t\n\v\f\r"],
  accents: range(0xc0, 0x24f).filter((char) => /^[aeoEO].$/.test(char.normalize("NFD"))),
  alike: [..."aAeéÉèç -chH19"],
  european: [..."sSßẞaAeEæÆoOøœłlŁðdþåäéё еЕийЙяσςΣάệ’€\u00a0"],
  scripts: [..."aAeéßøяЯё中あアー😀\u0301\u0001"],
};

it.each([
  ["ascii", "en", []],
  ["accents", "en", ["-r"]],
  ["accents", "sv", []],
  ["alike", "en", []],
  ["alike", "en", ["-i"]],
  ["alike", "fr-CA", []],
  ["alike", "cs", []],
  ["alike", "en-u-kn", []],
  ["european", "en", []],
  ["european", "en", ["-r", "-i"]],
  ["european", "ru", []],
  ["european", "sv", []],
  ["scripts", "ja", []],
  ["scripts", "en", ["-r", "--memory", "16K"]],
])("orders %s as the collator for %s does, with %j", async (alphabet, locale, more) => {
  const random = new SeededRandom(alphabet + locale);
  const text = () => random.some(random.oneIn(9) ? 12 : 3, () => random.pick(ALPHABETS[alphabet])).join("");
  const rows = Array.from({ length: 800 }, (_, id) => ({
    id,
    text: random.oneIn(20) ? "" : `x${text()}`,
    n: random.below(2) + 9,
  }));
  const { compare } = new Intl.Collator(locale, more.includes("-i") ? { sensitivity: "accent" } : {});
  const sign = more.includes("-r") ? -1 : 1;
  const wanted = rows.toSorted((a, b) => !a.text - !b.text || sign * (compare(a.text, b.text) || b.n - a.n));
  const table = (list) =>
    lines("id,t,n", ...list.map(({ id, text, n }) => `${id},"${text.replaceAll('"', '""')}",${n}`));
  const args = ["-f", "t", "-f", "-n", "--locale", locale, ...more];
  const sorted = await csvu(["sort", ...args, "then", "select", "id"], table(rows));
  expect(sorted.stdout).toBe(lines("id", ...wanted.map(({ id }) => id)));
  expect((await csvu(["sorted", ...args], table(wanted))).exit).toBe(0);
  expect((await csvu(["sorted", ...args], table(rows))).exit).toBe(1);
});

it("turns to the alphabet, with a note, when text follows the sampled numbers", async () => {
  const input = lines("v", "NA", ...Array(1200).fill("9"), "10", "Я", "b", "C");
  const sorted = await csvu(["sort", "-f", "v"], input);
  expect(sorted.stdout).toBe(lines("v", "10", ...Array(1200).fill("9"), "b", "C", "Я", "NA"));
  expect(sorted.stderr).toMatch(/ordered as text/);
  inFolder({ "t.csv": sorted.stdout });
  expect((await csvu(["sorted", "-f", "v", "t.csv"])).exit).toBe(0);
});

it.each([
  [["-f", "v", "--locale", "xx"], /no alphabetical order/],
  [["-f", "v", "--locale", "!"], /--locale cannot be/],
  [["--by-field", "v", "--locale", "sv"], /name the fields with -f/],
])("refuses %j", async (args, message) => {
  expect(await csvu(["sort", ...args], "v\na\n")).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
});
