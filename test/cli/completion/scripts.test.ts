import { expect, test } from "vitest";
import { ROOT, csvu } from "../../helpers/csvu.js";

// To write the files again: npx vitest run test/cli/completion/scripts --update
test.each(["bash", "zsh", "fish", "tcsh"])("completions/csvu.%s is current", async (shell) => {
  const { stdout } = await csvu(["completion", shell]);
  expect(stdout).toContain("csv-sort-rows");
  await expect(stdout).toMatchFileSnapshot(`${ROOT}completions/csvu.${shell}`);
});
