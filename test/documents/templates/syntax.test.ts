import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { merge } from "../../helpers/merge.js";
import { printed, refused } from "../../helpers/results.js";

const BOATS = "boat,größe,home port\nTern,09,Bergen\n";

test.each([
  ["brackets", "[[[boat]]] [[ Home Port ]] [[2]] [[]] [x]", "[Tern] Bergen 09 [[]] [x]"],
  ["stars", "***boat*** **home port** 4 * 5 [[boat]]", "*Tern* Bergen 4 * 5 [[boat]]"],
  ["percent", "5% of %boat%%größe% is 50 %", "5% of Tern09 is 50 %"],
  ["dollar", "$0$1 $$2 $$$2 $ $a", "Tern09 $2 $Bergen $ $a"],
])("fills %s placeholders and leaves other text", async (syntax, text, expected) => {
  expect(await merge(text, BOATS, "--syntax", syntax)).toEqual(printed(`${expected}\n`));
});

test("takes delimiters as text, not as a pattern", async () => {
  expect(await merge("(.boat.) (xboatx) [[boat]]", BOATS, "--delimiters", "(. .)")).toEqual(
    printed("Tern (xboatx) [[boat]]\n"),
  );
});

test.each([
  [["--delimiters", "<>"], /--delimiters cannot be "<>"/],
  [["--syntax", "dollar", "--delimiters", "< >"], /takes no --delimiters/],
  [["--syntax", "dollar"], /--text:2: there is no \$3 in a row of 3 cells/],
  [["--token", "BOAT"], /TEXT=NAME/],
  [["--token", "BOAT=baot"], /--token: no field "baot"/],
  [["--locale", "en_US!"], /--locale cannot be/],
  [["-t", "other.txt"], /do not go together/],
])("refuses %j", async (args, message) => {
  expect(await merge("[[boat]]\n$3", BOATS, ...args)).toEqual(refused(message));
});

test("refuses to guess when a Liquid form names a field beside brackets", async () => {
  expect(await merge("[[boat]]\n{% if boat %}", BOATS)).toEqual(refused(/--text:2: .*--syntax/));
  expect(await merge("[[boat]] << boat >>", BOATS, "--escape", "latex")).toEqual(refused(/--syntax angle/));
});

test("leaves braces that name no field beside brackets", async () => {
  expect(await merge('[[boat]] {{ page.boat }} {{ "boat" }}', BOATS)).toEqual(
    printed('Tern {{ page.boat }} {{ "boat" }}\n'),
  );
});

test("warns of a template with no placeholder, unless the syntax was given", async () => {
  expect((await merge("$0", BOATS)).stderr).toMatch(/warning: .*--syntax/);
  expect(await merge("Ahoy", BOATS, "--syntax", "stars")).toEqual(printed("Ahoy\n"));
});

test("matches the longest token, and never inside a value", async () => {
  const tokens = ["--token", "T=boat", "--token", "T+=home port"];
  expect(await merge("T T+ [[boat]]", BOATS, ...tokens)).toEqual(printed("Tern Bergen Tern\n"));
});

test("escapes fields and constants for the extension, but not the raw ones", async () => {
  inFolder({ "t.HTML": "[[a]] [[b]] [[c]] [[d]]" });
  const args = ["merge", "t.HTML", "--set", "c=<", "--set", "d=>", "--raw", "b,d"];
  expect(await csvu(args, "a,b\n&,&\n")).toEqual(printed("&amp; & &lt; >"));
});

test("counts the lines of a repeat block in an error", async () => {
  const text = "top\n# begin repeat\n[[boat]]\n# end repeat\n[[baot]]";
  expect(await merge(text, BOATS)).toEqual(refused(/--text:5: no field "baot"; did you mean "boat"/));
});

test.each([
  ["x\n% begin repeat\n[[boat]]", /:2: the repeat block never ends/],
  ["[[boat]]\n% end repeat", /:2: no repeat block has begun/],
  ["begin repeat\n[[boat]]\nbegin inner repeat", /:3: .*inside another/],
])("refuses the unpaired repeat lines of %j", async (text, message) => {
  expect(await merge(text, BOATS)).toEqual(refused(message));
});

test("fills tokens in Liquid, but not inside its tags or raw text", async () => {
  const text = '{% if boat != "PORT" %}PORT{% endif %} {{ "PORT" }} {% raw %}PORT{% endraw %}';
  expect(await merge(text, BOATS, "--token", "PORT=home port")).toEqual(printed("Bergen PORT PORT\n"));
});
