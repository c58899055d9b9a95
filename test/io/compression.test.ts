import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { csvu, inFolder, startCsvu } from "../helpers/csvu.js";

const TABLE = "id,name\n1,Zoë\n2,Bo\n";

for (const [program, ending] of [
  ["zstd", "zst"],
  ["xz", "xz"],
  ["bzip2", "bz2"],
] as const) {
  describe.skipIf(spawnSync(program, ["--help"]).error)(`with ${program}`, () => {
    const pack = (text: string) => execFileSync(program, ["-c"], { input: text });
    const unpack = (path: string) => execFileSync(program, ["-dc"], { input: readFileSync(path) }).toString();

    test("reads every stream, by content", async () => {
      const input = Buffer.concat([pack(TABLE), pack("3,Al\n")]);
      expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: `${TABLE}3,Al\n`, stderr: "" });
    });

    test("refuses a cut stream or stray bytes, and leaves no file", async () => {
      inFolder({ cut: pack(TABLE).subarray(0, -3), stray: Buffer.concat([pack(TABLE), Buffer.from("3,Al\n")]) });
      for (const name of ["cut", "stray"]) {
        const { exit, stderr } = await csvu(["csv", name, "-o", `out.csv.${ending}`]);
        expect([exit, stderr]).toEqual([2, expect.stringContaining(`the ${program} data is damaged`)]);
      }
      expect(readdirSync(".")).toEqual(["cut", "stray"]);
    });

    test("writes the format that the name gives, also in parts", async () => {
      inFolder();
      await csvu(["csv", "-o", `out.tsv.${ending}`], TABLE);
      expect(unpack(`out.tsv.${ending}`)).toBe(TABLE.replaceAll(",", "\t"));
      await csvu(["split", "--by-field", "name", "--suffix", `.csv.${ending}`], TABLE);
      expect(unpack(`Bo.csv.${ending}`)).toBe("id,name\n2,Bo\n");
    });

    test("keeps the compression in place", async () => {
      inFolder({ "a.csv": pack('id;name\r\n"1";a\r\n') });
      await csvu(["set", "--all", "-f", "name=b", "--inplace", "a.csv"]);
      expect(unpack("a.csv")).toBe('id;name\r\n"1";b\r\n');
    });
  });
}

test("text that starts like a signature is text", async () => {
  expect((await csvu(["csv"], "BZh9,b\n1,2\n")).stdout).toBe("BZh9,b\n1,2\n");
});

test("names a missing program", async () => {
  const env = { PATH: inFolder({ "a.csv": TABLE }) };
  const { exit, stderr } = await startCsvu(["csv", "a.csv", "-o", "b.csv.xz"], { env }).done;
  expect([exit, stderr]).toEqual([2, expect.stringContaining("xz, which is not installed")]);
  expect(readdirSync(".")).toEqual(["a.csv"]);
});

test.skipIf(!existsSync("/proc/self"))("a signal ends the program too", async () => {
  const folder = inFolder({ "a.csv": TABLE, xz: "#!/bin/sh\necho $$ > pid\nexec sleep 30\n" });
  chmodSync("xz", 0o755);
  const env = { PATH: `${folder}:${process.env.PATH}` };
  const { child, done } = startCsvu(["csv", "a.csv", "-o", "b.csv.xz"], { env });
  await vi.waitFor(() => expect(readFileSync("pid", "utf8")).toMatch(/\n/), 10_000);
  const status = `/proc/${readFileSync("pid", "utf8").trim()}/status`;
  child.kill("SIGTERM");
  await done;
  await vi.waitFor(() => expect(!existsSync(status) || /zombie/.test(readFileSync(status, "utf8"))).toBe(true), 10_000);
  expect(readdirSync(".")).toEqual(["a.csv", "pid", "xz"]);
});
