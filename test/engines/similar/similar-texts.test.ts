import { distance } from "fastest-levenshtein";
import { expect, test } from "vitest";
import { Workspace } from "../../../src/core/table/index.js";
import { SimilarTexts } from "../../../src/engines/similar/similar-texts.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

function indexOf(texts: readonly string[], least: number) {
  const index = new SimilarTexts(new Workspace(0), least);
  for (const text of texts) index.add(text);
  return (text: string) => {
    const found: [id: number, similarity: number][] = [];
    index.find(text, (id, similarity) => found.push([id, similarity]));
    return found.sort(([a], [b]) => a - b);
  };
}

/** Variants of a few texts, so that many pairs are near any limit. */
function variants(random: SeededRandom, pieces: readonly string[], most: number, count: number) {
  const stems = Array.from({ length: 12 }, () => random.some(most, () => random.pick(pieces)).join(""));
  return Array.from({ length: count }, () => {
    const letters = [...random.pick(stems)];
    for (let edits = random.below(2 + letters.length / 4); edits > 0; edits--) {
      letters.splice(
        random.below(letters.length + 1),
        random.below(2),
        ...random.some(1, () => random.pick(pieces)[0]),
      );
    }
    return letters.join("");
  });
}

test.each([
  ["two letters", [..."ab"], 12],
  ["few syllables", ["ka", "ri", "mo", "ta", "n"], 12],
  ["many letters", Array.from({ length: 90 }, (_, at) => String.fromCharCode(0x4e00 + at)), 40],
  ["long texts", [..."abcdef"], 110],
])("finds the pairs that comparing all does: %s", (name, pieces, most) => {
  const texts = variants(new SeededRandom(name), pieces, most, 425);
  const [left, right] = [texts.slice(0, 25), texts.slice(25)];
  const all = left.map((a) =>
    right.map((b, id) => {
      const longest = Math.max(a.length, b.length);
      return [id, (longest - distance(a, b)) / longest];
    }),
  );
  for (const least of [0, 0.3, 0.5, 0.6, 2 / 3, 0.7, 0.75, 0.8, 0.9, 0.95, 1]) {
    const expected = all.map((pairs) => pairs.filter(([, similarity]) => similarity >= least).join(" "));
    expect(left.map(indexOf(right, least)).map((pairs) => pairs.join(" "))).toEqual(expected);
  }
});

test("misses no text where there are enough of one length to look up pairs of segments", () => {
  const random = new SeededRandom("pairs");
  const letter = () => random.pick([..."abcdefgh"]);
  const right = Array.from({ length: 600 }, (_, id) => Array.from({ length: 12 + (id % 2) * 5 }, letter).join(""));
  for (const least of [0.7, 0.8]) {
    const find = indexOf(right, least);
    right.forEach((text, id) => {
      const letters = [...text];
      for (let edits = 2 + random.below(4); edits > 0; edits--) {
        letters.splice(random.below(letters.length + 1), random.below(2), ...random.some(1, letter));
      }
      const changed = letters.join("");
      const longest = Math.max(text.length, changed.length);
      const isSimilar = (longest - distance(text, changed)) / longest >= least;
      expect(find(changed).some(([found]) => found === id)).toBe(isSimilar);
    });
  }
});

test("counts a character outside the basic plane once, and matches none that it has not seen", () => {
  const find = indexOf(["𠮷田さん家"], 0.8);
  expect(find("吉田さん家")).toEqual([[0, 0.8]]);
  expect(find("吉田さん宅")).toEqual([]);
});
