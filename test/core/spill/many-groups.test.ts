// Only the first few thousand groups keep their values on JavaScript's heap.
import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const GROUPS = 9000;
const ids = Array.from({ length: GROUPS }, (_, id) => id);
const table = (header, ...rounds) => lines(header, ...rounds.flatMap((cells) => ids.map((id) => `${id},${cells(id)}`)));

test("window goes on where each group left off", async () => {
  const input = table("id,v", String, () => "", ...[1, 2, 4].map((step) => (id) => id + step));
  const { stdout } = await csvu("window -g id -a lag:v -a delta:v -a ma2:v --memory 4M".split(" "), input);
  const expected = table(
    "id,v,v_lag,v_delta,v_ma2",
    (id) => `${id},,,`,
    (id) => `,${id},,`,
    (id) => `${id + 1},,,`,
    (id) => `${id + 2},${id + 1},1,${id + 1.5}`,
    (id) => `${id + 4},${id + 2},2,${id + 3}`,
  );
  expect(stdout).toBe(expected);
});

test("groupby keeps long numbers, dates and last cells", async () => {
  const big = (id) => 10n ** 20n + BigInt(id);
  const text = (id) => "x".repeat(id % 1000 === 0 ? 600 : 1) + id;
  const input = table(
    "id,n,day,t",
    (id) => `${big(id)},2024-05-02T10:00:00.50+02:00,${text(id + 1)}`,
    (id) => `1,2024-05-01T10:00:00Z,${text(id)}`,
  );
  const { stdout } = await csvu("groupby -g id -a sum:n -a max:n -a min:n -a max:day -a last:t".split(" "), input);
  const cells = (id) => `${big(id + 1)},${big(id)},1,2024-05-02T10:00:00.50+02:00,${text(id)}`;
  expect(stdout).toBe(table("id,n_sum,n_max,n_min,day_max,t_last", cells));
});
