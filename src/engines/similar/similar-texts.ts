// Finds the texts whose `similarity` to a given one is at least some value. Three filters, by length, by segments and
// by signature, drop only pairs that are too far apart, and the few that remain are measured.
import { CsvuError } from "../../core/diagnostics/index.js";
import type { Workspace } from "../../core/table/index.js";
import { EditDistance } from "./edit-distance.js";
import { Partition } from "./partition.js";
import { Signatures, bitCount } from "./signatures.js";

/** The index cannot spill, so it may hold this much beside the budget. That is about half a million names. */
const ALLOWANCE = 112 * 2 ** 20;

/** Stands for every character that no added text has. */
const UNKNOWN = 0;
const NO_NUMBERS: Int32Array = new Int32Array(0);

/** The texts of one length. */
interface Group {
  readonly length: number;
  count: number;
  texts: Int32Array;
  ids: Int32Array;
  signatures: Int32Array;
  /** The last search that measured each text. */
  searches: Int32Array;
  /** The one with fewer segments is first. */
  readonly partitions: Partition[];
}

export type SimilarVisitor = (id: number, similarity: number) => void;

/** `add` all the texts, then `find`. Texts are taken as they are, so fold them first. */
export class SimilarTexts {
  size = 0;
  private readonly alphabet = new Map<number, number>();
  private readonly groupOfLength = new Map<number, Group>();
  private built?: { readonly groups: Group[]; readonly signatures: Signatures; readonly distance: EditDistance };
  private held = 0;
  private taken = 0;

  /** The text that was last given, with a number for each character. */
  private text = NO_NUMBERS;
  private length = 0;
  private readonly signature = new Int32Array(2);
  private readonly runs: number[] = [];
  private search = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly least: number,
  ) {}

  /** Returns the text's number, counted from 0. A text that is added twice has two. */
  add(text: string): number {
    const length = this.encode(text, true);
    let group = this.groupOfLength.get(length);
    if (!group) {
      const none = NO_NUMBERS;
      group = { length, count: 0, texts: none, ids: none, signatures: none, searches: none, partitions: [] };
      this.groupOfLength.set(length, group);
    }
    if (group.count === group.ids.length) {
      const capacity = Math.ceil(1.5 * group.count) + 1;
      group.ids = this.grown(group.ids, capacity);
      group.texts = this.grown(group.texts, capacity * length);
    }
    for (let at = 0, start = group.count * length; at < length; at++) group.texts[start + at] = this.text[at]!;
    group.ids[group.count++] = this.size;
    return this.size++;
  }

  /** Visits each similar text once, in an order that depends on nothing but the texts. */
  find(text: string, visit: SimilarVisitor): void {
    const { groups, signatures, distance } = (this.built ??= this.build());
    const length = this.encode(text, false);
    signatures.write(this.text, 0, length, this.signature, 0);
    this.search++;
    distance.prepare(this.text, length);
    try {
      for (const group of groups) {
        const longest = Math.max(length, group.length);
        const edits = this.mostEdits(longest);
        // Two empty texts have no similarity.
        if (Math.abs(length - group.length) > edits || longest === 0) continue;
        const { runs } = this;
        const partition = group.partitions.find(({ segments }) => segments > edits);
        const listed = partition ? partition.listRuns(this.text, length, edits, runs) : -1;
        if (listed < 0) this.measure(group, undefined, 0, group.count, edits, visit);
        for (let at = 0; at < listed; at += 2) {
          this.measure(group, partition!.members, runs[at]!, runs[at + 1]!, edits, visit);
        }
      }
    } finally {
      distance.release();
    }
  }

  private measure(
    { length, signatures, searches, texts, ids }: Group,
    members: Int32Array | undefined,
    start: number,
    end: number,
    edits: number,
    visit: SimilarVisitor,
  ): void {
    const low = this.signature[0]!;
    const high = this.signature[1]!;
    const longest = Math.max(length, this.length);
    // The edits that make up for the length only add characters to the shorter text.
    const mostLost = edits - (longest - this.length);
    const mostGained = edits - (longest - length);
    for (let at = start; at < end; at++) {
      const member = members ? members[at]! : at;
      const theirLow = signatures[2 * member]!;
      const theirHigh = signatures[2 * member + 1]!;
      const lost = bitCount(low & ~theirLow, high & ~theirHigh);
      if (lost > mostLost || bitCount(theirLow & ~low, theirHigh & ~high) > mostGained) continue;
      if (searches[member] === this.search) continue;
      searches[member] = this.search;
      const distance = this.built!.distance.to(texts, member * length, length, edits);
      if (distance <= edits) visit(ids[member]!, (longest - distance) / longest);
    }
  }

  /** This divides as `similarity` does, so that rounding never makes the two disagree. */
  private mostEdits(longest: number): number {
    let edits = Math.min(longest, Math.floor((1 - this.least) * longest) + 1);
    while (edits > 0 && (longest - edits) / longest < this.least) edits--;
    return edits;
  }

  private build(): NonNullable<SimilarTexts["built"]> {
    const groups = [...this.groupOfLength.values()];
    const signatures = new Signatures(this.alphabet.size + 1);
    for (const { texts, count, length } of groups) {
      for (let member = 0; member < count; member++) signatures.count(texts, member * length, (member + 1) * length);
    }
    signatures.assignBits();
    for (const group of groups) {
      const { texts, count, length } = group;
      group.searches = this.allocate(count);
      group.signatures = this.allocate(2 * count);
      for (let member = 0; member < count; member++) {
        signatures.write(texts, member * length, (member + 1) * length, group.signatures, 2 * member);
      }
      // A longer partner is allowed more edits, and needs more segments, which rule out less.
      const editsOfLongest = Math.floor(length / this.least + 1e-6) - length;
      for (const edits of new Set([this.mostEdits(length), editsOfLongest])) {
        // Segments of one character would rule out nothing.
        if (!(2 * edits < length)) continue;
        group.partitions.push(new Partition(texts, count, length, edits + 1, (size) => this.allocate(size)));
      }
    }
    return { groups, signatures, distance: new EditDistance(this.alphabet.size + 1) };
  }

  private encode(text: string, learns: boolean): number {
    if (this.text.length < text.length) this.text = new Int32Array(2 * text.length);
    const { alphabet } = this;
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at)!;
      if (code > 0xffff) at++;
      let character = alphabet.get(code) ?? UNKNOWN;
      if (character === UNKNOWN && learns) alphabet.set(code, (character = alphabet.size + 1));
      this.text[length++] = character;
    }
    return (this.length = length);
  }

  private grown(numbers: Int32Array, length: number): Int32Array {
    this.held -= numbers.byteLength;
    const larger = this.allocate(length);
    larger.set(numbers);
    return larger;
  }

  private allocate(length: number): Int32Array {
    this.held += 4 * length;
    const wanted = this.held - ALLOWANCE - this.taken;
    if (wanted > 0) {
      if (!this.workspace.take(wanted)) {
        throw new CsvuError("the different texts that --similar compares do not fit in memory", {
          hint: "give a larger --memory, or work on a part of the table at a time",
        });
      }
      this.taken += wanted;
    }
    return new Int32Array(length);
  }
}
