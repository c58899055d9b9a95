import { expect, test } from "vitest";
import { SequentialFile } from "../../../src/core/spill/sequential-file.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

test.for([100_000, 2_500_000])("bytes come back as written when the cache is passed by after %i", (stretch) => {
  const random = new SeededRandom(stretch);
  const data = Buffer.from(Int32Array.from({ length: 1_500_000 }, (_, at) => at).buffer);
  const file = new SequentialFile({ stretch, slowMs: 0 });
  for (let at = 0, size; at < data.length; at += size) {
    size = random.pick([0, 1, 4096, 70_001, 1_100_000]);
    expect(file.append(data.subarray(at, at + size))).toBe(at);
  }
  for (let round = 0; round < 40; round++) {
    const [position, length] = [random.below(data.length), random.pick([1, 5000, 2_200_000])];
    const target = Buffer.alloc(3 + length);
    const count = file.read(target, 3, length, position);
    expect(target.subarray(3, 3 + count).equals(data.subarray(position, position + length))).toBe(true);
  }
  file.dispose();
});
