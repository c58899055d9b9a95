import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

async function failures(schema: object | string, input: string, files = {}, flags: string[] = []) {
  inFolder({ "db/s.json": typeof schema === "string" ? schema : JSON.stringify(schema), ...files });
  const { exit, stdout, stderr } = await csvu(["validate", "--schema", "db/s.json", ...flags], input);
  const rows = stdout.split("\n").slice(1, -1);
  expect({ exit, stderr }).toEqual({ exit: rows.length > 0 ? 1 : 0, stderr: "" });
  return rows;
}

test.each([
  [{ type: "integer" }, ["-7", "+7", "007"], "type", ["1.0", " 7", "1e3", "NA"]],
  [{ type: "number" }, ["1.5", ".5", "5.", "-1E3", "NaN", "-INF"], "type", ["1,5", "$5", ".", "(5)"]],
  [{ type: "number", decimalChar: ",", groupChar: " " }, ["1 200,5"], "type", ["1.5", "1,2 3"]],
  [{ type: "number", bareNumber: false }, ["$5", "9.5%"], "type", ["five"]],
  [{ type: "boolean" }, ["TRUE", "0"], "type", ["yes", "tRUE"]],
  [{ type: "date" }, ["2032-02-29"], "type", ["2031-02-29", "2031-2-1", "2031-02-01T00:00:00"]],
  [{ type: "date", format: "%Y/%j" }, ["2032/366"], "type", ["2031/366", "2031/0"]],
  [{ type: "date", format: "any" }, ["3 May 2031"], "type", ["soon"]],
  [{ type: "datetime" }, ["2031-02-01T10:00:00.5+01:00"], "type", ["2031-02-01", "2031-02-01 10:00:00"]],
  [{ type: "time" }, ["23:59:59"], "type", ["24:00:00", "9:30"]],
  [{ type: "year" }, ["2031"], "type", ["31"]],
  [{ format: "email" }, ["a.b+c@example.org"], "type", ["a@b", "a b@example.org"]],
  [{ format: "uri" }, ["https://example.org/a%20b", "urn:x:1"], "type", ["example.org", "http://a b"]],
  [{ format: "uuid" }, ["01234567-89ab-cdef-0123-456789ABCDEF"], "type", ["01234567"]],
  [{ type: "any", missingValues: ["?"], constraints: { required: true } }, [""], "required", ["?"]],
  [{ type: "number", constraints: { enum: [1.5, "2"] } }, ["1.50", "2.0"], "enum", ["3"]],
  [{ type: "boolean", trueValues: ["y"], constraints: { enum: [true] } }, ["y"], "enum", ["0"]],
  [{ constraints: { pattern: "a|b", minLength: 1 } }, ["a", ""], "pattern", ["ab"]],
  [{ constraints: { minLength: 2 } }, ["ab"], "minLength", ["🌱"]],
  [{ constraints: { maxLength: 1 } }, ["🌱"], "maxLength", ["ab"]],
  [{ type: "number", decimalChar: ",", groupChar: ".", constraints: { minimum: 1.5 } }, ["1,5"], "minimum", ["1,4"]],
  [{ type: "number", constraints: { maximum: 0 } }, ["0", "-INF"], "maximum", ["NaN", "1e999999999"]],
  [
    { type: "date", format: "%d.%m.%Y", constraints: { minimum: "2031-02-01" } },
    ["01.02.2031"],
    "minimum",
    ["31.01.2031"],
  ],
  [{ type: "time", format: "%I:%M %p", constraints: { maximum: "12:00 PM" } }, ["12:30 AM"], "maximum", ["1:00 PM"]],
  [
    { type: "time", format: "%H:%M:%S.%f%z", constraints: { unique: true } },
    ["10:00:00.5Z", "10:00:00.6Z"],
    "unique",
    ["11:00:00.50+0100"],
  ],
  [{ type: "integer", constraints: { unique: true } }, ["7", "", ""], "unique", ["7", "07"]],
  [{ format: "binary" }, ["aGk="], "type", ["aGk", "a b="]],
  [{ type: "object" }, ['{"a":1}'], "type", ["[]", "null", "{a}"]],
  [{ type: "array", constraints: { maxLength: 2 } }, ["[100, 200]"], "maxLength", ["[1,2,3]"]],
  [{ type: "object", constraints: { enum: [{ a: 1, b: [2] }] } }, ['{"b": [2.0], "a": 1}'], "enum", ['{"a":1}']],
  [
    { type: "object", constraints: { jsonSchema: { properties: { a: { maximum: 1 } } } } },
    ['{"a":1}'],
    "jsonSchema",
    ['{"a":2}'],
  ],
  [{ type: "list", itemType: "integer", delimiter: ";" }, ["1;2", "3"], "type", ["1,2", "1;"]],
  [{ type: "list", itemType: "integer", constraints: { enum: [[1, 2]] } }, ["01,2"], "enum", ["2,1"]],
  [{ type: "duration" }, ["P1Y2M3DT4H5M6.5S", "-PT1M"], "type", ["P", "P1DT", "P1S"]],
  [{ type: "duration", constraints: { maximum: "P1M" } }, ["P27D", "P1M"], "maximum", ["P30D", "P1Y"]],
  [{ type: "geopoint" }, ["-3.1, 55", "180,-90"], "type", ["0,91", "1", "1,"]],
  [{ type: "geopoint", format: "object" }, ['{"lat":1,"lon":2}'], "type", ['{"lat":1}', "[1,2]"]],
  [{ type: "geojson" }, ['{"type":"Point","coordinates":[1,2]}'], "type", ['{"type":"Point","coordinates":[1]}', "{}"]],
  [{ type: "geojson", format: "topojson" }, ['{"type":"Topology","objects":{},"arcs":[]}'], "type", ["{}"]],
  [{ type: "integer", categories: [{ value: 1, label: "yes" }] }, ["01"], "categories", ["2"]],
  [{ type: "number", constraints: { exclusiveMinimum: 0 } }, ["0.1"], "exclusiveMinimum", ["0.0", "-1"]],
  [
    { type: "date", constraints: { exclusiveMaximum: "2031-01-02" } },
    ["2031-01-01"],
    "exclusiveMaximum",
    ["2031-01-02"],
  ],
  [{ type: "integer", missingValues: [{ value: "-", label: "refused" }], unit: "kg" }, ["-"], "type", [""]],
])("a field with %j", async (field, good, rule, bad) => {
  const input = lines("v", ...[...good, ...bad].map((cell) => `"${cell.replaceAll('"', '""')}"`));
  const rows = await failures({ fields: [{ name: "v", ...field }] }, input);
  expect(rows.map((row) => row.replaceAll('"', ""))).toEqual(
    bad.map((cell, at) => `${good.length + at + 2},v,${rule},${cell.replaceAll('"', "")}`),
  );
});

test("keeps all digits of a bound", async () => {
  const schema = '\ufeff{"fields":[{"name":"v","type":"integer","constraints":{"maximum":9007199254740993}}]}';
  expect(await failures(schema, lines("v", "9007199254740993", "9007199254740994"))).toEqual([
    "3,v,maximum,9007199254740994",
  ]);
});

test("reports fields first, and leaves out a key that lacks one", async () => {
  const schema = { fields: [{ name: "a" }, { name: "b" }], primaryKey: ["a", "b"] };
  expect(await failures(schema, lines("c,a", "1,1", "1,1"))).toEqual(["1,b,missing-field,", "1,c,extra-field,"]);
});

test("checks keys by value, against another file and later rows", async () => {
  const schema = {
    fields: [{ name: "id", type: "integer" }, { name: "parent", type: "integer" }, { name: "bed" }],
    primaryKey: "id",
    foreignKeys: [
      { fields: "parent", reference: { resource: "", fields: "id" } },
      { fields: ["bed", "parent"], reference: { resource: "beds.v2", fields: ["name", "no"] } },
    ],
  };
  const input = lines("id,parent,bed", "1,02,n", "2,,x", "01,9,n", ",1,");
  expect(await failures(schema, input, { "db/beds.v2.csv": lines("no,name", "2,n") })).toEqual([
    "4,id,primaryKey,01",
    "4,parent,foreignKeys,9",
    "4,bed;parent,foreignKeys,n;9",
    "5,id,primaryKey,",
  ]);
});

test("finds repeats among keys that went to the disk", async () => {
  const schema = {
    fields: [{ name: "id", constraints: { unique: true } }],
    primaryKey: "id",
    foreignKeys: [{ fields: "id", reference: { fields: "id" } }],
  };
  const input = lines("id", ...Array.from({ length: 3000 }, (_, at) => `k${at}`), "k2900");
  expect(await failures(schema, input, {}, ["--memory", "1K"])).toEqual([
    "3002,id,unique,k2900",
    "3002,id,primaryKey,k2900",
  ]);
});

test("reports each cell that breaks a typed header, which comes before the schema beside the file", async () => {
  inFolder({ "t.csv": lines("n:int,ok:bool", "x,true", ",1"), "t.schema.json": "{" });
  const stdout = lines("line,field,rule,value", "2,n,type,x", "3,ok,type,1");
  expect(await csvu(["validate", "--typed-header", "t.csv"])).toEqual({ exit: 1, stdout, stderr: "" });
  expect((await csvu(["validate", "t.csv"])).stderr).toMatch(/t\.schema\.json: the schema is not JSON/);
  expect((await csvu(["validate"], "a\n")).stderr).toContain("no schema");
});

const withField = (field: object) => ({ fields: [{ name: "v", ...field }] });

test.each([
  [[], /not an object/],
  [{}, /no "fields"/],
  [{ fields: [{}] }, /no "name"/],
  [{ fields: [], uniqueKeys: [["v"]] }, /"v" in "uniqueKeys"/],
  [{ fields: [], fieldsMatch: "some" }, /one of equal, exact/],
  [{ fields: [], primaryKey: "v" }, /unknown field "v"/],
  [withField({ type: "constructor" }), /unknown type/],
  [withField({ format: "phone" }), /"phone"/],
  [withField({ type: "integer", format: "hex" }), /"hex"/],
  [withField({ type: "date", format: "%Q" }), /"%Q"/],
  [withField({ constraints: { required: "yes" } }), /true or false/],
  [withField({ constraints: { minimum: 1 } }), /a type of numbers/],
  [withField({ constraints: { pattern: "a)(b" } }), /regular expression/],
  [withField({ type: "integer", constraints: { enum: ["x"] } }), /field's type/],
  [{ ...withField({}), foreignKeys: [{ fields: "v", reference: { resource: "gone", fields: "v" } }] }, /gone\.csv/],
])("refuses the schema %j", async (schema, message) => {
  inFolder({ "s.json": JSON.stringify(schema) });
  const result = await csvu(["validate", "--schema", "s.json"], "v\n1\n");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test.each([
  [withField({ required: true }), /"required" belongs in a field's "constraints"/],
  [withField({ constraints: { maxlength: 0 } }), /did you mean "maxLength"/],
  [withField({ tpye: "date" }), /did you mean "type"/],
  [{ ...withField({}), primary_key: "v" }, /did you mean "primaryKey"/],
  [{ ...withField({ unit: "kg", notes: "", constructor: 1 }), version: "1", keywords: [] }, /^$/],
])("ignores a property of %j, and warns of a slip", async (schema, message) => {
  inFolder({ "s.json": JSON.stringify(schema) });
  const result = await csvu(["validate", "--schema", "s.json"], "v\n1\n");
  expect(result).toMatchObject({ exit: 0, stderr: expect.stringMatching(message) });
});

test.each([
  ["exact", ["a,b"]],
  ["equal", ["a,b", "b,a"]],
  ["subset", ["a,b", "b,a", "a,b,c"]],
  ["superset", ["a,b", "b,a", "a"]],
  ["partial", ["a,b", "b,a", "a,b,c", "a", "a,c"]],
])("fieldsMatch %s passes the headers %j", async (fieldsMatch, passing) => {
  for (const header of ["a,b", "b,a", "a,b,c", "a", "a,c", "c"]) {
    const rows = await failures({ fieldsMatch, fields: [{ name: "a" }, { name: "b" }] }, lines(header));
    expect([header, rows.length === 0]).toEqual([header, passing.includes(header)]);
  }
});

test("a unique key leaves out rows with a missing value", async () => {
  const schema = { fields: [{ name: "a", type: "integer" }, { name: "b" }], uniqueKeys: [["a", "b"]] };
  expect(await failures(schema, lines("a,b", "1,x", "1,y", "1,", "1,", "01,x"))).toEqual(["6,a;b,uniqueKeys,01;x"]);
});

test("an input of no bytes lacks every field", async () => {
  const schema = { fields: [{ name: "a" }, { name: "b" }] };
  expect(await failures(schema, "")).toEqual(["1,a,missing-field,", "1,b,missing-field,"]);
  expect(await csvu(["validate", "--typed-header"], "")).toMatchObject({ exit: 1 });
});

test("a short row lacks cells, and one that ends in empty cells or nulls does not", async () => {
  const schema = { fields: [{ name: "a" }, { name: "b" }, { name: "c", constraints: { required: true } }] };
  const rows = await failures(schema, `a,b,c\n1\n2,,\n${"3,4,5\n".repeat(2000)}6,7\n`, {}, ["-q"]);
  expect(rows).toEqual(["2,b,missing-cell,", "2,c,missing-cell,", "3,c,required,", "2004,c,missing-cell,"]);
  expect(await failures({ fields: [{ name: "a" }] }, '[{"a":null}]', {}, ["--from", "json"])).toEqual([]);
  expect(await failures({ fields: [{ name: "a" }, { name: "b" }] }, "a, b\n1, \n")).toEqual([]);
});
