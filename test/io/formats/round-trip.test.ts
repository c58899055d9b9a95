import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { csvu, csvuBytes } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { anyStyle, savedFile } from "../../helpers/saved-file.js";

const allQuoted = (table) => stringify(table, { quoted: true, quoted_empty: true });

test("what is written in any dialect and encoding reads back as the same table", async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new SeededRandom(seed);
    const { table, style, hints } = savedFile(
      random,
      { ...anyStyle(random), above: [] },
      { width: 1 + random.below(4) },
    );
    const options = [
      ...["--output-sep-char", style.separator, "--output-quote-char", style.quote],
      ...["--output-escape-char", style.escape, "--output-encoding", style.encoding],
      ...(style.bom ? ["--output-bom"] : []),
      ...["--output-crlf", "--output-always-quote", "--output-quote-empty"].filter(() => random.oneIn(3)),
    ];
    const written = await csvuBytes(["csv", "--strict", ...options], allQuoted(table));
    const { stdout, stderr } = await csvu(["csv", ...hints], written.stdout);
    expect({ table: parse(stdout), stderr: written.stderr + stderr }, `seed ${seed}`).toEqual({ table, stderr: "" });
  }
});

test("what is written with --output-tsv reads back with --tsv", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new SeededRandom(seed);
    const { table } = savedFile(random, { separator: "\t", quote: "" }, { width: 1 + random.below(4) });
    const written = await csvu(["csv", "--strict", "--output-tsv"], allQuoted(table));
    expect(parse((await csvu(["csv", "--tsv"], written.stdout)).stdout), `seed ${seed}`).toEqual(table);
  }
});

test("the default output reads back with no options", async () => {
  for (let seed = 0; seed < 400; seed++) {
    const random = new SeededRandom(seed);
    const { table: rows } = savedFile(random, {}, { width: 1 + random.below(4) });
    // An empty last name is left out: such a header is read as a title, or as having a separator at its end.
    const table = random.oneIn(2) || rows[1].at(-1) === "" ? rows : rows.slice(1);
    const written = await csvu(["csv", "--strict"], allQuoted(table));
    const { stdout, stderr } = await csvu(["csv"], written.stdout);
    expect({ table: parse(stdout), stderr }, `seed ${seed}`).toEqual({ table, stderr: "" });
  }
});
