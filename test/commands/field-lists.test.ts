import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const TABLE = lines("id,name,city,temp_min,temp_max", "1,Ann,Ely,3,9", "2,Bo,Ely,5,7");
const run = (line: string, input = TABLE) => csvu(line.split(" "), input);
const output = async (line: string, input = TABLE) => (await run(line, input)).stdout;

test.each([
  ["name,id", "name,id"],
  ["2-3,1", "name,city,id"],
  ["4-", "temp_min,temp_max"],
  ["-2", "id,name"],
  ["3-1", "city,name,id"],
  ["name..temp_min", "name,city,temp_min"],
  ["..name,temp_max..", "id,name,temp_max"],
  ["TEMP_*", "temp_min,temp_max"],
  ["*_m?x,*i*y", "temp_max,city"],
  ["city,*", "city,id,name,temp_min,temp_max"],
])("the list %s is %s", async (list, names) => {
  expect((await output(`select-fields -f ${list}`)).split("\n")[0]).toBe(names);
});

test("a field's own name wins, also as one item", async () => {
  const input = lines('a,b,"a,b",1-2,a*,a..b', "1,2,3,4,5,6");
  expect(await output("select-fields -f 1-2,a,b,a*,a..b", input)).toBe(lines('1-2,"a,b",a*,a..b', "4,3,5,6"));
});

test("a range takes each field of a repeated name", async () => {
  expect(await output("select-fields -f 2-", lines("a,x,x", "1,2,3"))).toBe(lines("x,x", "2,3"));
});

test.each([
  ["id,nmae", "nmae"],
  ["id..ctiy", "ctiy"],
  ["rain_*", "rain_*"],
  ["4-9", "4-9"],
])("in %s, the unknown item is named", async (list, item) => {
  const { exit, stderr } = await run(`delete-fields -f ${list}`);
  expect([exit, stderr]).toEqual([2, expect.stringContaining(`no field "${item}"`)]);
});

test.each([
  ["groupby -g city,id", "groupby -g city -g id"],
  ["groupby -a min,max:temp_*", "groupby -a min:4 -a max:4 -a min:5 -a max:5"],
  ["window -a cumsum,rank:4-", "window -a cumsum:4 -a rank:4 -a cumsum:5 -a rank:5"],
  ["stats -f temp_* -a min,max", "stats -f 4 -f 5 -a min -a max"],
  ["unpivot -g 1-2 -f temp_*", "unpivot -g 1 -g 2 -f 4 -f 5"],
  ["sort-rows --by-field city,-temp_*", "sort-rows --by-field city --by-field -4 --by-field -5"],
  ["uniq --on city", "uniq -f city"],
  ["set --where-code $temp_min>4 -f name=x", "set --where id=2 -f name=x"],
  ["delete --where-code $temp_min>4", "delete --where id=2"],
])("%s is short for %s", async (short, long) => {
  expect(await run(short)).toMatchObject({ exit: 0, stdout: await output(long) });
});

test("pivot gives each value a field for each aggregate, with totals", async () => {
  const input = lines("k,m,n", "a,x,1", "a,x,3", "b,y,5");
  expect(await output("pivot --column m -a min,max:n --totals", input)).toBe(
    lines(
      "k,x_n_min,x_n_max,y_n_min,y_n_max,Total_n_min,Total_n_max",
      "a,1,3,,,1,3",
      "b,,,5,5,5,5",
      "Total,1,3,5,5,1,5",
    ),
  );
});

test("one name cannot serve several aggregates", async () => {
  expect((await run("groupby -a t=sum:temp_*")).stderr).toContain("one name to 2 results");
});

test("a key is a list of names and pairs", async () => {
  inFolder({ "r.csv": lines("no,city,zip", "2,Ely,CB7") });
  expect(await output("join r.csv --on id=no,city then select-fields -f id,zip")).toBe(lines("id,zip", "2,CB7"));
  expect(await output("lookup-fields r.csv --on id=no,city --fill-fields z* then select-fields -f id,zip")).toBe(
    lines("id,zip", "1,", "2,CB7"),
  );
});

test("munge-field gives each field's code the cells as they were", async () => {
  expect(await output("munge-field -f a,b -e $_/$a", lines("a,b", "2,6"))).toBe(lines("a,b", "1,3"));
});

test("trim keeps to the fields that it is given", async () => {
  expect(await output("trim -f a,c", lines("a,b,c", "x ,y ,z "))).toMatch(/\nx,"?y "?,z\n/);
});

test("a new field's name keeps its comma, and is no assignment", async () => {
  expect(await output("add-fields -f x,y", lines("a", "1"))).toBe(lines('a,"x,y"', "1,"));
  expect(await run("add-fields -f x=$id*2")).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("csvu put '$x = $id*2'"),
  });
});

test("--where-code cannot change the rows that it tests", async () => {
  expect(await run("delete --where-code $id=0")).toMatchObject({ exit: 2, stdout: "" });
});
