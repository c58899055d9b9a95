// Finds the texts whose `similarity` to a given one is at least some value. Three filters, by length, by segments and
// by signature, drop only pairs that are too far apart, and the few that remain are measured.
import { CsvuError } from "../../core/diagnostics/index.js";
import type { Workspace } from "../../core/table/index.js";
import { EditDistance } from "./edit-distance.js";
import { Partition } from "./partition.js";
import { Signatures, bitCount } from "./signatures.js";

/** The index cannot spill, so it may hold this much beside the budget. */
const ALLOWANCE = 112 * 2 ** 20;

/** Pairs of segments are worth their lookups from so many texts of one length, and up to so many edits. */
const [PAIRS_FROM_TEXTS, PAIRS_TO_EDITS] = [128, 6];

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
  /** Made at their first use. The one for fewer edits is first. */
  partitions: Partition[] | undefined;
}

export type SimilarVisitor = (id: number, similarity: number) => void;

/** `add` all the texts, then `find`. Texts are taken as they are, so fold them first. */
export class SimilarTexts {
  size = 0;
  private readonly alphabet = new Map<number, number>();
  private readonly groupOfLength = new Map<number, Group>();
  private built?: { readonly groups: Group[]; readonly signatures: Signatures; readonly distance: EditDistance };
  /** Each text's length, and its place in that group. */
  private places = NO_NUMBERS;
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
      group = { length, count: 0, texts: none, ids: none, signatures: none, searches: none, partitions: undefined };
      this.groupOfLength.set(length, group);
    }
    if (group.count === group.ids.length) {
      const capacity = Math.ceil(1.5 * group.count) + 1;
      group.ids = this.grown(group.ids, capacity);
      group.texts = this.grown(group.texts, capacity * length);
    }
    for (let at = 0, start = group.count * length; at < length; at++) group.texts[start + at] = this.text[at]!;
    if (2 * this.size === this.places.length) this.places = this.grown(this.places, 4 * this.size + 2);
    this.places[2 * this.size] = length;
    this.places[2 * this.size + 1] = group.count;
    group.ids[group.count++] = this.size;
    return this.size++;
  }

  /** Up to this many texts, `findAmong` is quicker than `find`, whose filters do little for a low similarity. */
  get fewTexts(): number {
    return this.size / (this.least < 0.7 ? 8 : 512);
  }

  /** Visits each similar text once, in any order. */
  find(text: string, visit: SimilarVisitor): void {
    const { runs } = this;
    for (const group of this.startSearch(text)) {
      const edits = this.editsTo(group);
      if (edits < 0) continue;
      const partition = (group.partitions ??= this.partitionsOf(group)).find(({ mostEdits }) => mostEdits >= edits);
      const listed = partition ? partition.listRuns(this.text, this.length, edits, runs) : -1;
      if (listed < 0) this.measure(group, undefined, 0, group.count, edits, visit);
      for (let at = 0; at < listed; at += 2) {
        if (runs[at]! < runs[at + 1]!) this.measure(group, partition!.members, runs[at]!, runs[at + 1]!, edits, visit);
      }
    }
  }

  /** Like `find`, for only the texts with those numbers. */
  findAmong(ids: readonly number[], text: string, visit: SimilarVisitor): void {
    this.startSearch(text);
    for (const id of ids) {
      const group = this.groupOfLength.get(this.places[2 * id]!)!;
      const member = this.places[2 * id + 1]!;
      const edits = this.editsTo(group);
      if (edits >= 0) this.measure(group, undefined, member, member + 1, edits, visit);
    }
  }

  private startSearch(text: string): readonly Group[] {
    const { groups, signatures, distance } = (this.built ??= this.build());
    distance.release();
    const length = this.encode(text, false);
    distance.prepare(this.text, length);
    signatures.write(this.text, 0, length, this.signature, 0);
    this.search++;
    return groups;
  }

  /** The most edits to a similar text of the group, or -1 if it can have none. Two empty texts have no similarity. */
  private editsTo({ length }: Group): number {
    const longest = Math.max(length, this.length);
    const edits = this.mostEdits(longest);
    return Math.abs(length - this.length) > edits || longest === 0 ? -1 : edits;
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
      this.sort(group);
      const { texts, count, length } = group;
      group.searches = this.allocate(count);
      group.signatures = this.allocate(2 * count);
      for (let member = 0; member < count; member++) {
        signatures.write(texts, member * length, (member + 1) * length, group.signatures, 2 * member);
      }
    }
    return { groups, signatures, distance: new EditDistance(this.alphabet.size + 1) };
  }

  /** Names that start alike are candidates together. Side by side, they are read from the processor's cache. */
  private sort(group: Group): void {
    const { texts, ids, count, length } = group;
    const order = Array.from({ length: count }, (_, member) => member).sort((a, b) => {
      let difference = 0;
      for (let at = 0; at < length && difference === 0; at++)
        difference = texts[a * length + at]! - texts[b * length + at]!;
      return difference;
    });
    this.held -= texts.byteLength + ids.byteLength;
    group.texts = this.allocate(count * length);
    group.ids = this.allocate(count);
    order.forEach((old, member) => {
      for (let at = 0; at < length; at++) group.texts[member * length + at] = texts[old * length + at]!;
      group.ids[member] = ids[old]!;
      this.places[2 * ids[old]! + 1] = member;
    });
  }

  /** A longer partner is allowed more edits, and needs more segments, which rule out less. So there may be two. */
  private partitionsOf(group: Group): Partition[] {
    const { count, length } = group;
    const editsOfLongest = Math.floor(length / this.least + 1e-6) - length;
    // Segments of one character would rule out nothing.
    const limits = [...new Set([this.mostEdits(length), editsOfLongest])].filter((edits) => 2 * edits < length);
    return limits.map((edits) => {
      const hasRoom = this.held < ALLOWANCE / 2 || !this.workspace.isHalfUsed;
      const byPairs = hasRoom && count >= PAIRS_FROM_TEXTS && edits > 0 && edits <= PAIRS_TO_EDITS;
      return new Partition(group, edits, byPairs, (size) => this.allocate(size));
    });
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
