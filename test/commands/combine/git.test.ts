import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ROOT, inFolder, lines } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";

const SETUP = /```sh\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs/git.md"), "utf8"))![1];

/** Merges two branches of t.csv in a repository that is set up as the manual says. */
function merge(base, ours, theirs, attributes = "") {
  const folder = inFolder({ base, ours, theirs, config: "[user]\nname = A\nemail = a@example.org\n" });
  symlinkSync(BIN, "csvu");
  writeFileSync(".gitattributes", attributes);
  const PATH = [folder, join(ROOT, "examples/git"), process.env.PATH].join(":");
  const env = { PATH, GIT_CONFIG_GLOBAL: join(folder, "config"), GIT_CONFIG_NOSYSTEM: "1" };
  const sh = (script) => spawnSync("sh", ["-ec", script], { env, encoding: "utf8" });
  const prepared = sh(`git init -qb main; ${SETUP}
    commit() { cp $1 t.csv; git add t.csv; git commit -qm $1; }
    commit base; git checkout -qb other; commit theirs; git checkout -q main; commit ours`);
  expect(prepared).toMatchObject({ status: 0, stderr: "" });
  return { sh, status: sh("git merge -q --no-edit other").status, merged: read("t.csv") };
}

test("git shows and merges by key", () => {
  const { sh, status, merged } = merge(
    lines("qty;id;name", '1;a;"Tea"', "2;b;Jam", "3;c;Rye"),
    lines("qty;id;name", '5;a;"Tea"', "2;b;Jam", "4;c;Rye"),
    lines("qty;id;name", "7;d;Oat", "4;c;Rye", "1;a;Green tea"),
    "t.csv csv-key=id\n",
  );
  expect([status, merged]).toEqual([0, lines("qty;id;name", '5;a;"Green tea"', "4;c;Rye", "7;d;Oat")]);
  expect(sh("git show --ext-diff HEAD^").stdout).toMatch(/^changed +a +qty +1 +5$/m);
}, 60_000);

test.each([
  ["one cell changed twice", "id,a,b\n1,ours,\n", "id,a,b\n1,theirs,\n"],
  ["a cell filled in a removed row", "id,a,b\n1,x,ours\n", "id,a,b\n2,theirs,\n"],
  ["a new title", "id,a,b\n1,ours,\n", "Stock list\n\nid,a,b\n1,x,theirs\n"],
])(
  "%s is a conflict that keeps both versions",
  (_, ours, theirs) => {
    const { status, merged } = merge("id,a,b\n1,x,\n", ours, theirs);
    expect(status).toBe(1);
    expect(merged.split("\n")).toEqual(expect.arrayContaining([...ours.split("\n"), ...theirs.split("\n"), "======="]));
  },
  60_000,
);
