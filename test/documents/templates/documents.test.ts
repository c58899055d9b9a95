import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { merge } from "../../helpers/merge.js";
import { printed, refused } from "../../helpers/results.js";

const CREW = lines("boat,port,name,age", "Tern,,Ines,41", "Auk,Oban,Kofi,12", "Tern,Bergen,Mei,30");
const ROSTER = "[[_number]]/[[_count]] [[boat]] [[port]]\r\n; begin repeat\r\n[[_number]] [[name]]\r\n; end repeat";

test.each([[[]], [["--memory", "1"]]])("groups in order of first appearance with %j", async (args) => {
  expect(await merge(ROSTER, CREW, "-g", "boat", ...args)).toEqual(
    printed("1/2 Tern Bergen\r\n1 Ines\r\n2 Mei\r\n2/2 Auk Oban\r\n1 Kofi\r\n"),
  );
});

test("keeps many interleaved groups apart when they spill", async () => {
  const ids = Array.from({ length: 9000 }, (_, id) => id);
  const input = lines("key,id", ...ids.map((id) => `${id % 7},${id}`));
  const { stdout } = await merge("begin repeat\n[[id]]\nend repeat", input, "-g", "key", "--memory", "1");
  expect(stdout).toBe(lines(...ids.toSorted((a, b) => (a % 7) - (b % 7)).map(String)));
});

test("takes several keys, loosely on request", async () => {
  const input = "a,b\nx,1\nX,1\nx,2\n";
  expect((await merge("[[b]]", input, "-g", "a,b")).stderr).toContain("--ignore-case");
  expect(await merge("[[b]]", input, "-g", "a", "-g", "b", "-i")).toEqual(printed("1\n2\n"));
});

test("names both lines when a group's rows differ", async () => {
  expect(await merge("[[name]]", CREW, "-g", "boat")).toEqual(refused(/stdin:4: "name" is "Mei" here.*line 2/));
});

test("makes the one document of a repeat block even of no rows", async () => {
  expect(await merge(ROSTER, "boat,port,name\n")).toEqual(printed("1/1  \r\n"));
  expect(await merge(ROSTER, "boat,port,name\n", "-g", "boat")).toEqual(printed(""));
});

test("counts after --where-code and before --preview", async () => {
  const args = ["--where-code", "$age > 20", "--preview", "1"];
  expect(await merge("[[_number]]/[[_count]] [[name]]", CREW, ...args)).toEqual(printed("1/2 Ines\n"));
});

test("reads no further than a streamed preview needs", async () => {
  expect(await merge("[[a]]", 'a,b\n1,2\n3,4\n"5,6\n', "--preview", "2")).toEqual(printed("1\n3\n"));
});

test("fills empty cells by --default, and gives the built-in names", async () => {
  expect(await merge("[[_filename]]: [[_fields]] = [[_row]]", "a,b\n1,\n", "--default", "b=x=y")).toEqual(
    printed("document: a, b = 1, x=y\n"),
  );
  expect(await merge("[[_count]]", "_count,b\nmany,1\n")).toEqual(printed("many\n"));
});

test("keeps the digits of a JSON constant, and lets --set win", async () => {
  inFolder({ "c.json": '\ufeff{"fee": 1.50, "id": 12345678901234567890, "none": null, "year": 1}' });
  expect(await merge("[[fee]] [[id]] [[none]][[year]]", "a\n1\n", "--set", "year=2", "--set-file", "c.json")).toEqual(
    printed("1.50 12345678901234567890 2\n"),
  );
});

test.each([
  [["--set", "Boat=x"], /"Boat" has the name of a field/],
  [["--set", "x=1", "--data", "x=x.csv"], /"x" has the name of another value/],
  [["--data", "x=x.csv"], /--text:1: "x" holds several values/],
  [["--set-file", "x.csv"], /x\.csv: this is not JSON/],
  [["--set-file", "list.json"], /list\.json: .*no names/],
  [["--set", "x=1", "--default", "prot=-"], /no field "prot"/],
  [["--all", "-g", "boat"], /do not go together/],
])("refuses %j", async (args, message) => {
  inFolder({ "x.csv": "k\n1\n", "list.json": "[1]" });
  expect(await merge("[[x]]", CREW, ...args)).toEqual(refused(message));
});

test("lists fields and constants without opening the input", async () => {
  const args = ["merge", "--text", "[[_number]] [[b]] [[c]] A [[b]]", "--set", "c=1", "--token", "A=a"];
  expect(await csvu([...args, "--list-fields", "absent.csv"])).toEqual(printed("b\nc\na\n"));
});

test("carries Liquid variables into a repeat block and out of it", async () => {
  const text = lines(
    "{% assign years = 0 %}",
    "# begin repeat",
    "{% assign years = years | plus: age %}",
    "{{ _number }} {{ name }}",
    "# end repeat",
  );
  expect(await merge(`${text}{{ _number }} {{ boat }}: {{ years }}`, CREW, "-g", "boat")).toEqual(
    printed("1 Ines\n2 Mei\n1 Tern: 71\n1 Kofi\n2 Auk: 12\n"),
  );
  expect(await merge(text.replace("name", "nmae"), CREW)).toEqual(refused(/--text:4: .*"nmae"/));
  expect(await merge(text, `${CREW}Auk,,Bo,old\n`)).toEqual(refused(/stdin:5: /));
});

test("keeps rows for the whole document inside a repeat block", async () => {
  const text = '# begin repeat\n{{ _row[1] }} of {{ rows | sum: "n" }}\n# end repeat';
  expect(await merge(text, "k,n\na,1\nb,5\na,2\n", "-g", "k")).toEqual(printed("1 of 3\n2 of 3\n5 of 5\n"));
});
