import { expect, test } from "vitest";
import { CATALOG } from "../../../src/cli/catalog.js";
import { csvu, lines } from "../../helpers/csvu.js";

test("prints every command, sorted", async () => {
  expect((await csvu(["list-csvutils"])).stdout).toBe(lines(...CATALOG.map(({ name }) => name).sort()));
});
