import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { canType, openShell } from "../../helpers/terminal.js";

const HOSTILE = [
  "a$(touch ran)",
  "b`touch ran`",
  "c';touch ran;'",
  'd";touch ran;"',
  "e!! *? \\ &|<>#",
  "f(touch ran)",
  "g{1,2}[x]$HOME",
];
const row = (names: string[]) => `${names.map((name) => `"${name.replaceAll('"', '""')}"`).join(",")}\n`;
const FILES = {
  "in.csv": "unit price,größe,qty,root\n1,2,3,4\n",
  "hostile.csv": row(HOSTILE),
  "quote.csv": row(["';touch ran;'"]),
  "cells.csv": `town\nNew York\n${row([HOSTILE[0]!])}`,
  "store/old.csv": "shelf,bin\n",
  "my list.csv": "member,phone\n",
};
const LEFT = "\x02";

describe.each(["bash", "zsh", "fish", "tcsh"] as const)("Tab in %s", { timeout: 90_000 }, (shell) => {
  const shellTest = test.skipIf(!canType(shell));
  const open = () => (inFolder(FILES), openShell(shell, ["csvu", "csv-sort-rows"]));
  const spaced = (name: string) => (shell === "tcsh" ? name.replaceAll(" ", "\u00a0") : name);

  shellTest("completes commands, options, choices, files and fields", async () => {
    const type = await open();
    expect(await type("csvu setop --op sy\tthen transp\t")).toEqual(["setop", "--op", "symdiff", "then", "transpose"]);
    expect(await type("csvu sort sto\to\t--by-f\t-sh\t")).toEqual(["sort", "store/old.csv", "--by-field", "-shelf"]);
    expect(await type("csvu sort in.csv --by-field=un\t")).toContain(spaced("--by-field=unit price"));
    expect(await type("csvu setop in.csv --compare-fields größe,qty:ro\t")).toContain("größe,qty:root");
    expect(await type("csvu sort ~/in.c\t--by-field q\t")).toEqual([
      "sort",
      `${process.cwd()}/in.csv`,
      "--by-field",
      "qty",
    ]);
    expect(await type("true | csv-sort-rows in.csv --by-field gr\t")).toEqual(["in.csv", "--by-field", "größe"]);
    if (shell === "zsh" || shell === "fish")
      expect(await type("cat in.csv | csvu cut root,q\t")).toEqual(["cut", "root,qty"]);
    if (shell !== "tcsh") expect(await type("csvu cut < in.csv q\t")).toEqual(["cut", "qty"]);
  });

  shellTest("passes a hostile name on as text", async () => {
    const type = await open();
    for (const name of HOSTILE.filter((name) => shell !== "tcsh" || !/[`{]/.test(name)))
      expect(await type(`csvu select-fields hostile.csv -f ${name[0]}\t`)).toContain(spaced(name));
    if (shell === "tcsh") expect(await type("csvu select-fields hostile.csv -f b\t")).toContain("b");
    expect(existsSync("ran")).toBe(false);
  });

  if (shell === "tcsh") {
    shellTest("has ways round names with spaces", async () => {
      const type = await open();
      expect(await type("csvu csv my\x18\t")).toEqual(["csv", "my list.csv"]);
      const { stdout } = await csvu(await type("csvu select-fields in.csv -f un\t"));
      expect(stdout).toBe("unit price\n1\n");
    });
    return;
  }

  shellTest("continues a word within quotes", async () => {
    const type = await open();
    for (const quote of ["'", '"']) {
      for (const name of HOSTILE)
        expect(await type(`csvu select-fields hostile.csv -f ${quote}${name[0]}\t`)).toContain(name);
      expect(await type(`csvu select-fields quote.csv -f ${quote}\t`)).toContain("';touch ran;'");
    }
    const code = await type(`csvu grep in.csv -e 'rou\t$q\t) > ${shell === "fish" ? '$["un' : "$un"}\t'`);
    expect(code).toContain('round($qty) > $["unit price"]');
    expect(await type("csvu delete cells.csv --where town=N\t")).toContain('town="New York"');
    expect(await type("csvu delete cells.csv --where 'town=a\t")).toContain(`town="${HOSTILE[0]}"`);
    expect(existsSync("ran")).toBe(false);
  });

  shellTest("reads an input whose name has a space, and keeps the ~ of a sort key", async () => {
    const type = await open();
    expect(await type("csvu sort my\t--by-field ph\t")).toEqual(["sort", "my list.csv", "--by-field", "phone"]);
    expect(await type(`csvu sort in.csv --by-field ${shell === "bash" ? "~" : "\\~"}ro\t`)).toContain("~root");
  });

  if (shell === "fish") return;

  shellTest("reads an input that stands after the point", async () => {
    const type = await open();
    expect(await type(`csvu select-fields -f größe -f q in.csv${LEFT.repeat(7)}\t`)).toContain("qty");
  });
});
