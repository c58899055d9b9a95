// The options that only csv2latex has. Those that describe the input become reading options.
import { atMostOneOf, option, resolveOptions } from "../../core/table/index.js";
import { latexOptions } from "../../documents/latex/options.js";
import type { Host } from "../../io/host.js";
import { ByteSource } from "../../io/input/byte-source.js";
import { STDIN, inputName, openRaw, unzipped } from "../../io/input/open-source.js";
import type { StepRequest } from "../../run/plan.js";
import type { Given, Quirks } from "./quirks.js";

const SEPARATORS = { c: ",", s: ";", t: "\t", p: " ", l: ":" };
const QUOTES = { q: "'", d: '"', n: "" };

const OPTIONS = {
  separator: option.choice(["c", "s", "t", "p", "l"], {
    short: "s",
    help: "The input's separator: comma, semicolon, tab, space or colon",
  }),
  block: option.choice(["q", "d", "n"], { short: "b", help: "The input's quote: single, double or none" }),
  guess: option.flag({ short: "g", help: "Take the quote and the separator from a first line like %a%:%b%" }),
  version: option.flag({ short: "v", help: "Show the version" }),
};

/** A punctuation mark, the first cell, that mark again, a separator and the mark once more. */
const QUOTED_START = /^\ufeff?([!-/:-@[-`{-~])(?:(?!\1).|\1\1)*\1(?!\1)([\t -/:-@[-`{-~])\1/;
const SAMPLE_BYTES = 4096;

function rewrite(given: Given): void {
  atMostOneOf(given, ["separator", "inputSepChar"]);
  atMostOneOf(given, ["block", "inputQuoteChar"]);
  const { separator, block } = resolveOptions(OPTIONS, given);
  if (separator) given.inputSepChar = SEPARATORS[separator];
  if (block) given.inputQuoteChar = QUOTES[block];
  if (given.command) given.document ??= false;
}

/** Looks at the start of the input, and passes the same source on, since a pipe can be read only once. */
async function guessDialect(request: StepRequest, host: Host): Promise<StepRequest> {
  if (!request.given.guess) return request;
  const [input = STDIN, ...others] = request.positionals;
  const name = inputName(input);
  const raw = await openRaw(input, host);
  const source = await unzipped(raw, name);
  const [, inputQuoteChar, inputSepChar] = QUOTED_START.exec((await source.peek(SAMPLE_BYTES)).toString()) ?? [];
  const close = (): Promise<void> => source.close().then(() => raw.close());
  return {
    ...request,
    given: { inputQuoteChar, inputSepChar, ...request.given },
    positionals: [{ name, open: () => new ByteSource({ pull: () => source.next(), close }) }, ...others],
  };
}

export const CSV2LATEX: Quirks = {
  options: {
    ...OPTIONS,
    landscape: { ...latexOptions.landscape, short: "a" },
    font: { ...latexOptions.font, short: "f" },
  },
  defaults: { style: "grid", document: true, lines: 40, position: "l" },
  rewrite,
  prepare: guessDialect,
  guide: "docs/latex.md",
};
