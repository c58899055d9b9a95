// A column's decimal mark and date order must reach the next step, whatever command stands in between.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const words = (text) => text.trim().split(/\s+/);

const FILES = {
  "eu.csv": lines("id;tag;paid", "1;a;2,5", "2;b;1.250", "3;c;2.000"),
  "us.csv": lines("id,tag,paid", "4,d,0.5", "5,e,1.125"),
  "ids.csv": lines("id,note", "2,x", "3,y"),
  "changes.csv": lines("op,id,field,old,new", "changed,2,tag,b,z"),
};

/** Options with which each command keeps the cells of `paid`. */
const PASSING = {
  "add-fields": "-f new -e $id*2",
  append: "-f id=9",
  concat: "- ids.csv",
  convert: "",
  csv: "",
  csv2ltsv: "",
  csv2tsv: "",
  delete: "--where id=9",
  "delete-fields": "-f tag",
  explode: "-f tag",
  "fill-down": "",
  freqtable: "-f tag --with-data-rows",
  grep: "-e $id>0",
  "grep-nonblank": "",
  groupby: "-g paid",
  head: "",
  implode: "-f paid",
  join: "ids.csv --on id",
  "lookup-fields": "ids.csv --lookup-fields id --fill-fields note",
  ltrim: "",
  "mix-formulas": "--ingredient-field tag --weight-field id",
  "munge-field": "-f tag -e 1",
  "munge-rows": "-e $tag=1",
  patch: "changes.csv",
  "pick-fields": "-n 3",
  "pick-rows": "-n 5",
  put: "-e $extra=1",
  pivot: "-g paid --column tag -a count",
  quote: "",
  reformat: "-f id --number 0.0",
  rename: "-f tag=label",
  replace: "--find b --with z",
  "replace-newline": "",
  rtrim: "",
  search: "id>0",
  "select-fields": "-f paid",
  "select-rows": "--rownum-spec 1-2",
  set: "--all -f tag=z",
  setop: "- ids.csv --union --compare-fields id",
  "shuf-fields": "",
  "shuf-rows": "",
  "sort-fields": "",
  "sort-fields-by-example": "-f paid",
  "sort-fields-by-spec": "--spec paid",
  "sort-rows": "--by-field tag",
  "split-field": "-f paid --sep x --into paid",
  sum: "-f paid",
  tail: "",
  top: "-f id -n 5",
  trim: "",
  tsv2csv: "",
  unpivot: "-f paid --into name --into paid",
  unquote: "",
  uniq: "",
  upsert: "--on id -f id=2 -f tag=z",
  window: "-a cumsum:id",
};

/** These are tried apart, or take no cells from the step before. */
const OTHERS = words("avg fill-cells gen intrange paras2csv replay sql transpose undo");

async function total(chain, field = "paid") {
  const { exit, stdout, stderr } = await csvu([...words(chain), "then", "sum", "-f", field]);
  return exit === 0 ? stdout.split("\n")[1] : stderr;
}

const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));

describe("with the cell that shows the decimal comma filtered away", () => {
  test.each(Object.entries(PASSING))("%s keeps the total", async (name, options) => {
    inFolder(FILES);
    expect(await total(`search id>1 eu.csv then ${name} ${options}`)).toBe("3250");
  });

  test("every command that writes a table is tried, or has a reason not to be", () => {
    const untried = commands.filter(({ name, output = "table" }) => output === "table" && !(name in PASSING));
    expect(untried.map(({ name }) => name).sort()).toEqual(OTHERS);
  });

  test.each([
    ["search id>1 eu.csv then avg -f paid", "1625"],
    [
      "search id>1 eu.csv then select-fields -f paid then fill-cells --num-rows 2 --num-fields 1 then rename -f 1=paid",
      "3250",
    ],
    ["head -n 3 eu.csv then tail -n 2", "3250"],
    ["search id>1 eu.csv then transpose then transpose", "3250"],
    ["search id>1 eu.csv then replace -f paid --regex --find $ --with €", "3250"],
    ["search id>1 eu.csv then set --where id=3 -f paid=1.000", "2250"],
    ["search id>1 eu.csv then lookup-fields ids.csv - --lookup-fields id --fill-fields paid", "3250"],
  ])("%s", async (chain, expected) => {
    inFolder(FILES);
    expect(await total(chain)).toBe(expected);
  });
});

test("sql keeps the total", async () => {
  inFolder(FILES);
  const chain = [...words("search id>1 eu.csv then sql"), "select paid from stdin", ...words("then sum -f paid")];
  expect((await csvu(chain)).stdout).toBe(lines("paid", "3250"));
});

test("a replacement of the decimal mark drops it, even if the option gave it", async () => {
  inFolder({ "d.csv": lines("id;paid", "1;1,125", "2;2,250") });
  expect(await total("replace --decimal-mark , -f paid --find , --with . d.csv")).toBe("3.375");
});

test("a computed number has a point, whatever the option says", async () => {
  inFolder({ "d.csv": lines("id;paid", "1;1", "2;1,25") });
  expect(await total("avg --decimal-mark , -f paid d.csv")).toBe("1.125");
});

describe("stacked inputs keep their own readings", () => {
  test.each([
    "concat eu.csv us.csv",
    "concat us.csv eu.csv then sort-rows --by-field +paid",
    "concat eu.csv us.csv then shuf-rows --memory 1",
    "concat eu.csv ids.csv then concat us.csv -",
    "setop --union eu.csv us.csv",
    "setop --symdiff eu.csv us.csv",
    `concat ${"ids.csv ".repeat(9)} eu.csv us.csv then sort-rows --by-field tag`,
  ])("%s", async (chain) => {
    inFolder(FILES);
    expect(await total(chain)).toBe("3254.125");
  });

  test("after a filter", async () => {
    inFolder(FILES);
    expect(await total("concat eu.csv us.csv then search id>1 then search id!=4")).toBe("3251.125");
  });

  test.each(["then reformat -f paid --number plain", "--typed"])("when they are respelled: %s", async (rest) => {
    inFolder(FILES);
    const { stdout } = await csvu(words(`concat eu.csv us.csv then select-fields -f paid ${rest}`));
    expect(stdout).toBe(lines("paid", "2.5", "1250", "2000", "0.5", "1.125"));
  });

  test("for dates", async () => {
    inFolder({
      "uk.csv": lines("day", "01/03/2024", "31/01/2024"),
      "us.csv": lines("day", "01/03/2024", "01/31/2024"),
    });
    const { stdout } = await csvu(words("concat uk.csv us.csv then reformat -f day --date iso"));
    expect(stdout).toBe(lines("day", "2024-03-01", "2024-01-31", "2024-01-03", "2024-01-31"));
  });
});

describe("a cell that reads in two ways is an error once columns with different marks are mixed", () => {
  test.each([
    "concat eu.csv us.csv then groupby -g paid",
    "concat --overlay us.csv eu.csv",
    "join eu.csv us.csv --how cross then unpivot -f paid -f paid_2 --into name --into paid",
    "set eu.csv --where id=1 -f paid=0.5",
  ])("%s", async (chain) => {
    inFolder(FILES);
    expect(await total(chain)).toMatch(/can be read in two ways.*reformat --number plain/s);
  });
});

test.each([
  ["append eu.csv --rows new.csv", "2;b;1.250", "3;c;2.000", "2;;1,234", "4;;$1.200,50"],
  ["upsert eu.csv --on id --rows new.csv", "2;b;1,234", "3;c;2.000", "4;;$1.200,50"],
  ["upsert eu.csv --on paid --by-value --rows new.csv", "2;b;1.250", "3;c;2.000", "2;;1,234", "4;;$1.200,50"],
  ["lookup-fields eu.csv new.csv --on id --fill-fields paid", "2;b;1,234", "3;c;2.000"],
])("numbers from another table get the column's decimal mark: %s", async (command, ...rows) => {
  inFolder({ ...FILES, "new.csv": lines("id,paid", "2,1.234", '4,"$1,200.50"') });
  const { stderr } = await csvu(words(`${command} --inplace`));
  expect(stderr).not.toMatch(/warning/);
  expect(readFileSync("eu.csv", "utf8")).toBe(lines("id;tag;paid", "1;a;2,5", ...rows));
});

test("keys that are matched as text keep another decimal mark, with a warning", async () => {
  inFolder(FILES);
  const { stderr } = await csvu(words("upsert eu.csv --on paid --rows us.csv"));
  expect(stderr).toMatch(/warning: .*"paid" gets cells with another decimal mark/);
});
