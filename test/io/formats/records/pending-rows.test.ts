import { afterEach, expect, test, vi } from "vitest";
import { TempFile } from "../../../../src/core/spill/index.js";
import { csvu, lines } from "../../../helpers/csvu.js";

const ids = Array.from({ length: 1000 }, (_, n) => n);

afterEach(() => void vi.restoreAllMocks());

test.each([
  ["jsonl", (n) => `{"id":${n},"k${n}":"é","k0":null}`.replace('"k0":"é","k0":null', '"k0":"é"')],
  ["ltsv", (n) => `id:${n}\tk${n}:é`],
  ["yaml", (n) => `- id: ${n}\n  k${n}: é`],
])("%s records with a key each take room for their own cells only", async (format, record) => {
  const write = vi.spyOn(TempFile.prototype, "write");
  const { stdout } = await csvu(["csv", "--from", format, "--memory", "1K"], lines(...ids.map(record)));
  const rows = ids.map((n) => `${n}${",".repeat(n + 1)}é${",".repeat(ids.length - n - 1)}`);
  expect(stdout === lines(`id,${ids.map((n) => `k${n}`).join()}`, ...rows)).toBe(true);
  expect(write.mock.calls.reduce((sum, [data]) => sum + data.length, 0)).toBeLessThan(500_000);
});
