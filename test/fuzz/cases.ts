// A case is made from its seed and number alone, so any one can be run again.
import { SeededRandom } from "../helpers/seeded-random.js";
import { anyStyle, awkwardText, plainText, savedFile, type Style } from "../helpers/saved-file.js";

const SPLINTERS = [
  ...[...'"""\',;\t|\r\n\\ #`\0', '""', '\\"', '",', ',"', "\r\n", "\n\n", ",,,", "\n```\n", "sep=;\n"],
  ...["\xff", "\xc3", "\xe2\x82", "\xef\xbb\xbf", "\xff\xfe", "\x00\xd8", "\x81", "\x1f\x8b\x08"],
].map((text) => Buffer.from(text, "latin1"));

const SURROUNDINGS: Style[] = [
  {},
  { padding: " " },
  { above: ["sep=;"] },
  { above: ["Here it is:", "", "```csv"], below: ["```", "Anything else?"] },
  { above: ["Title,,", ""], between: ["", "  ", ",,", "# remark"], below: ["Total"] },
];

const OPTIONS = [
  ["--lenient"],
  ["--strict"],
  ["--no-header"],
  ["--trim"],
  ["--keep-empty-rows"],
  ["--comment-char", "#"],
  ["--skip-footer", "1"],
  ["--max-record-size", "100"],
  ["--max-fields", "4"],
];

/** Mostly near the end, which in a long file is past the detection window. */
function somewhere(random: SeededRandom, { length }: Buffer) {
  return length - random.below((random.oneIn(5) ? length : Math.min(length, 600)) + 1);
}

function mutated(random: SeededRandom, data: Buffer) {
  const at = somewhere(random, data);
  const spliced = (removed: number, added: Uint8Array) =>
    Buffer.concat([data.subarray(0, at), added, data.subarray(at + removed)]);
  return random.pick([
    () => spliced(0, random.pick(SPLINTERS)),
    () => spliced(1, random.pick(SPLINTERS)),
    () => spliced(1, Buffer.of(random.below(256))),
    () => spliced(1 + random.below(8), Buffer.of()),
    () => spliced(0, data.subarray(somewhere(random, data)).subarray(0, random.below(130))),
    () => spliced(0, Buffer.concat(random.some(70, () => random.pick(SPLINTERS.slice(0, 23))))),
    () => data.subarray(0, at),
  ])();
}

export function makeCase(seed: string, number: number) {
  const random = new SeededRandom(`${seed}/${number}`);
  const isWellFormed = random.oneIn(4);
  const style = { ...anyStyle(random), ...(!isWellFormed && random.oneIn(2) && random.pick(SURROUNDINGS)) };
  const file = savedFile(random, style, {
    width: 1 + random.below(random.oneIn(10) ? 70 : 5),
    long: random.oneIn(8),
    cellText: random.oneIn(4) ? plainText : awkwardText,
  });

  let { bytes } = file;
  let args = file.hints;
  if (!isWellFormed) {
    for (let left = random.below(4); left > 0; left--) bytes = mutated(random, bytes);
    const options = new Set([...random.some(2, () => random.pick(OPTIONS)), ...(random.oneIn(3) ? [OPTIONS[0]] : [])]);
    args = [...(random.oneIn(4) ? file.hints : []), ...[...options].flat()];
  }
  const byChance = [somewhere(random, bytes), ...random.some(30, () => somewhere(random, bytes))];
  // A CR at the end of a piece is the hardest case, since an LF may follow.
  const cuts = byChance.flatMap((at) => [at, bytes.indexOf("\r", at) + 1]).sort((a, b) => a - b);
  return { bytes, args, cuts: [...new Set(cuts)], wellFormed: isWellFormed ? file : undefined };
}
