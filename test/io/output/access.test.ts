import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { getAttributeSync, listAttributesSync, setAttributeSync } from "@napi-rs/xattr";
import { describe, expect, test } from "vitest";
import { createLike } from "../../../src/io/output/access.js";
import { BIN, csvu, inFolder, start } from "../../helpers/csvu.js";
import { listing, read } from "../../helpers/files.js";

const TABLE = "name\nAnn\nBo\n";
const SET = ["set", "--all", "-f", "name=X", "--inplace", "t.csv"];
const ACL = "system.posix_acl_access";

/** Lets the owner and one more user read and write, and shuts out the group, whose bits in the mode say rw. */
function aclFor(user: number) {
  const entries = [
    [1, 6, -1],
    [2, 6, user],
    [4, 0, -1],
    [16, 6, -1],
    [32, 0, -1],
  ];
  return Buffer.from(Int32Array.of(2, ...entries.flatMap(([tag, rights, id]) => [tag | (rights << 16), id])).buffer);
}

function attributes(path: string) {
  return Object.fromEntries(listAttributesSync(path).map((name) => [name, getAttributeSync(path, name)]));
}

const mode = (path: string) => fs.statSync(path).mode & 0o777;

describe.runIf(process.platform === "linux")("a replaced file", () => {
  const WAYS = [
    ["an edit", SET, "t.csv"],
    ["sql", ["sql", "--inplace", "UPDATE t SET name = 'X'", "t.csv"], "t.csv"],
    ["-O", ["head", "-n1", "t.csv", "-o", "t.csv", "-O"], "t.csv"],
    ["split", ["split", "-O", "-l", "1", "t.csv"], "xaa"],
    ["a document", ["merge", "--text", "[[name]]", "--output-pattern", "[[name]].txt", "-O", "t.csv"], "Ann.txt"],
  ] as const;

  test.each(WAYS)("keeps its ACL and attributes after %s", async (_, args, path) => {
    inFolder({ [path]: TABLE, "t.csv": TABLE });
    setAttributeSync(path, ACL, aclFor(12345));
    setAttributeSync(path, "user.tag", "x");
    const before = attributes(path);
    expect(await csvu(args)).toMatchObject({ exit: 0, stderr: expect.not.stringContaining("warning") });
    expect(read(path)).not.toBe(TABLE);
    expect(attributes(path)).toEqual(before);
  });

  test.each(WAYS)("does not gain the folder's default ACL after %s", async (_, args, path) => {
    inFolder({ [path]: TABLE, "t.csv": TABLE });
    fs.chmodSync(path, 0o640);
    setAttributeSync(".", "system.posix_acl_default", aclFor(12345));
    expect((await csvu(args)).exit).toBe(0);
    expect([listAttributesSync(path).includes(ACL), mode(path)]).toEqual([false, 0o640]);
  });

  test("gives its ACL to its journal and its backup", async () => {
    inFolder({ "t.csv": TABLE });
    setAttributeSync("t.csv", ACL, aclFor(12345));
    setAttributeSync(".", "system.posix_acl_default", aclFor(999));
    expect((await csvu([...SET, "--journal", "j", "-b", ".bak"])).exit).toBe(0);
    expect([attributes("j")[ACL], attributes("t.csv.bak")[ACL]]).toEqual([aclFor(12345), aclFor(12345)]);
  });

  test("is closed to others before a copy of it has any data", () => {
    inFolder({ "t.csv": TABLE });
    setAttributeSync("t.csv", ACL, aclFor(12345));
    let seen;
    createLike("copy", { path: "t.csv", name: "t.csv" }, () => (seen = attributes("copy")[ACL]));
    expect(seen).toEqual(aclFor(12345));
  });

  test("leaves its other hard links, with a warning", async () => {
    inFolder({ "t.csv": TABLE });
    fs.linkSync("t.csv", "twin.csv");
    expect((await csvu(["csv", "-o", "t.csv", "-O"], "a\n1\n")).stderr).toMatch(/t\.csv: warning: .*hard links/);
    expect(read("twin.csv")).toBe(TABLE);
  });
});

describe.runIf(process.platform === "linux" && process.getuid!() === 0)("a user outside the file's group", () => {
  async function editAsUser(args: readonly string[]) {
    fs.chownSync(".", 12345, 12345);
    // The modules that load on demand may lie where this user cannot read them.
    await csvu([...SET.with(-1, "warm.csv"), "--journal", "warm"]);
    process.setegid!(12345);
    process.seteuid!(12345);
    try {
      return await csvu(args);
    } finally {
      process.seteuid!(0);
      process.setegid!(0);
    }
  }

  test("opens neither the file nor its journal to their own group", async () => {
    inFolder({ "t.csv": TABLE, "warm.csv": TABLE });
    fs.chownSync("t.csv", 12345, 777);
    fs.chmodSync("t.csv", 0o640);
    const result = await editAsUser([...SET, "--journal", "j"]);
    expect(result).toMatchObject({ exit: 0, stderr: expect.stringContaining("group could not be kept") });
    expect([mode("t.csv"), mode("j")]).toEqual([0o600, 0o600]);
  });

  test("cannot edit a file with an ACL", async () => {
    inFolder({ "t.csv": TABLE, "warm.csv": TABLE });
    fs.chownSync("t.csv", 12345, 777);
    setAttributeSync("t.csv", ACL, aclFor(999));
    expect(await editAsUser(SET)).toMatchObject({ exit: 2, stderr: expect.stringContaining("not in its group") });
    expect([read("t.csv"), listing().filter((name) => name.startsWith("."))]).toEqual([TABLE, []]);
  });
});

// The mount exists only for the one process.
test.runIf(spawnSync("unshare", ["-rm", "true"]).status === 0)(
  "a read-only file system is named as the cause",
  async () => {
    inFolder({ "ro/t.csv": TABLE });
    const script = 'mount --bind ro ro && mount -o remount,bind,ro ro && { "$@" --inplace; "$1" "$2" link ro/a/b; }';
    const args = ["-rm", "sh", "-c", script, "sh", process.execPath, BIN, "csv", "ro/t.csv"];
    const { stderr } = await start("unshare", args).done;
    expect(stderr.match(/the file system is read-only/g), stderr).toHaveLength(2);
  },
);
