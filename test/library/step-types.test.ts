import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, inFolder, start } from "../helpers/csvu.js";

const RIGHT = `
import { defineCommand, edit, option, read, transform, write } from ${JSON.stringify(join(ROOT, "dist/index.js"))};
const cut = defineCommand({
  name: "cut",
  summary: "A test",
  options: { field: option.field({ required: true }), keep: option.number({ default: 2 }), mark: option.text() },
  start({ options, header, out }) {
    const typed: [string, number, string | undefined] = [options.field, options.keep, options.mark];
    // @ts-expect-error
    options.mark.length;
    return { rows(batch) { for (const row of batch) out.row([row.text(header.indexOf(typed[0]))]); } };
  },
});
const status: 0 | 1 | undefined = transform([["head"], [cut, { field: "a" }], ["search", { args: ["a=1"] }]]).status;
const kept = [["head", { numRows: 1 }], ["count"]] as const;
transform(kept, { to: "jsonl" });
transform([["sort", { field: ["a,-b"], args: ["b.csv"] }], ["put", { args: ["$c = 1"] }]], { outputFilename: "c.csv", dryRun: true });
await edit("a.csv", [["set", { all: true, field: ["a=1"] }], [cut, { field: "a", keep: 1 }]]);
await edit("a.csv", (records) => { records[0].a = records[0].b.trim(); });
read("a.xlsx", { sheet: 2, sepChar: ";", inputSepChar: ";", dateOrder: "dmy", memory: "64M", normalize: "snake" });
await write("a.csv", [], { format: "jsonl", overwrite: true, onNote: (text) => text.trim() });
// @ts-expect-error
read("a.csv", { dateOrder: "ydm" });
// @ts-expect-error
await write("a.csv", [], { inplace: true });
// @ts-expect-error
await write("a.csv", [], { pageResult: "less" });
`;

const RECORDS = `
import type { DownloadOptions, EditOptions, FieldTypes, ReadOptions, TransformOptions, TypedRecord, WriteOptions } from ${JSON.stringify(join(ROOT, "dist/index.js"))};
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Wanted,>() => <Got,>(got: Got, ...wrong: Same<Got, Wanted> extends true ? [] : [never]) => {};
const types = { qty: "integer", id: "bigint", day: "date", ok: "boolean" } as const;
const all: TypedRecord<typeof types>[] = await read("a.csv", { types }).toArray();
for await (const record of read("a.csv", {
  types: { qty: "integer", paid: "number", day: "date" },
  mutators: { paid: (paid) => (is<number | null>()(paid), paid ?? 0), tags: (text, { qty }) => [String(text + qty)], n: Number },
  lineField: "at",
  onInvalid: (error, cells) => [is<number | undefined>()(error.line), is<string | undefined>()(error.field), is<string[]>()(cells)],
})) {
  is<number | null>()(record.qty);
  is<string | null>()(record.day);
  is<number>()(record.paid);
  is<string[]>()(record.tags);
  is<number>()(record.n);
  is<number>()(record.at);
  is<string>()(record.other);
}
for await (const record of read("a.csv", { mutators: { a: (text) => text === "y" } })) is<boolean>()(record.a);
for await (const record of read("a.csv", { types, typedHeader: true })) [is<bigint | null>()(record.id), is<unknown>()(record.b)];
for await (const record of read("a.csv", { types: types as FieldTypes })) is<unknown>()(record.id);
for await (const record of read("a.csv", { types, arrays: true })) is<unknown[]>()(record);
for await (const record of read("a.csv", {} as ReadOptions)) is<Record<string, unknown>>()(record);
for await (const record of read<{ a: 1 }>("a.csv", { mutators: { a: () => 1 } })) is<{ a: 1 }>()(record);
for (const [key] of await read("a.csv", { types }).toMap("qty")) is<number | null>()(key);
// @ts-expect-error
read("a.csv", { types: { qty: "int" } });
// @ts-expect-error
read("a.csv", { types, mutators: { qty: (qty) => qty.toFixed() } });
const named: [WriteOptions, DownloadOptions, TransformOptions, EditOptions] = [{ to: "tsv" }, { filename: "a" }, {}, { dryRun: true }];
`;

const WRONG = [
  '["haed"]',
  '["link"]',
  '["head", { numRow: 1 }]',
  '["head", { numRows: 1, byField: ["a"] }]',
  '["head", { numRows: "1" }]',
  '["sort-rows", { byField: "a" }]',
  '["rename", { case: "wavy" }]',
  '["set", { all: true }]',
  '[cut, { field: "a", kepe: 1 }]',
  '[cut, { field: "a", keep: "1" }]',
  "[cut, { keep: 1 }]",
];

test(
  "the compiler infers records, and checks the shared options, and each step's name, options and values",
  { timeout: 90_000 },
  async () => {
    const calls = WRONG.flatMap((step) => [`transform([["head"], ${step}]);`, `edit("a.csv", [${step}]);`]);
    inFolder({ "main.mts": RIGHT + RECORDS + calls.map((call) => `// @ts-expect-error\n${call}\n`).join("") });
    const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node".split(" ");
    const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--typeRoots", join(ROOT, "node_modules/@types")];
    expect(await start(process.execPath, [...tsc, ...flags, "main.mts"]).done).toMatchObject({ exit: 0, stdout: "" });
  },
);
