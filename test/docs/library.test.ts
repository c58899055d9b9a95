import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, inFolder, start } from "../helpers/csvu.js";

const page = readFileSync(`${ROOT}docs/library.md`, "utf8");
const examples = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], index) => [`${index}.mts`, code!] as const);
const node = (...args: string[]) => start(process.execPath, args).done;

test("the examples compile against the built types, and run", { timeout: 120_000 }, async () => {
  inFolder(Object.fromEntries(examples));
  cpSync(`${ROOT}fixtures`, "fixtures", { recursive: true });
  mkdirSync("node_modules");
  symlinkSync(ROOT, "node_modules/csvu");
  symlinkSync(`${ROOT}node_modules/@types`, "node_modules/@types");
  const flags = "--strict --skipLibCheck --module nodenext --target es2022 --types node".split(" ");
  const files = examples.map(([name]) => name);
  expect(await node(`${ROOT}node_modules/typescript/bin/tsc`, ...flags, ...files)).toMatchObject({
    exit: 0,
    stdout: "",
  });
  for (const file of files) expect(await node(file.replace(/ts$/, "js"))).toMatchObject({ exit: 0, stderr: "" });
});
