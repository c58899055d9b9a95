import { expect, test } from "vitest";
import { allocate, free, kernel, writeText } from "../../../src/core/kernel/index.js";
import { FIRST_HASH, nearHash, nearKey } from "../../../src/core/spill/near-key.js";

test("the kernel hashes a plain cell as its text is hashed", () => {
  const words = Array.from({ length: 0x60 }, (_, code) => `Ab${String.fromCharCode(0x20 + code)}z`);
  const values = ["", "7", "007", "-0.0", "-12.50", "10.00", "2024-01-31"];
  const at = allocate(64);
  const hashOf = (cell) => kernel.nearHashWith(FIRST_HASH, at, writeText(cell, at), 0);
  for (const cell of [...words, ...values]) expect(hashOf(cell), cell).toBe(nearHash(nearKey([cell], undefined)));
  for (const cell of ["é", "1.234", "Jan 5 2024", "=1"]) expect(hashOf(cell), cell).toBe(-1);
  free(at);
});
