// Which spellings `cluster` takes for twins.
import { KeyBytes, KeyIndex, NumberList } from "../../core/spill/index.js";
import { expectBlocking } from "../../core/table/blocking-work.js";
import type { Workspace } from "../../core/table/index.js";
import type { SpellingGroups } from "./spelling-groups.js";
import { wordsOf } from "./words.js";

/** Joins the spellings that share a form, and calls `onNew` for the first spelling of each form. */
function joinByForm(
  workspace: Workspace,
  groups: SpellingGroups,
  formsOf: (words: string[]) => string[],
  onNew?: (form: string, id: number) => void,
): void {
  const forms = new KeyIndex(workspace);
  const firsts = new NumberList(workspace);
  const key = new KeyBytes(workspace);
  for (const [id, text] of groups.spellings()) {
    for (const form of wordsOf(text).flatMap(formsOf)) {
      key.clear().text(form);
      const known = forms.size;
      const number = forms.addBytes(key.at, key.length);
      if (number < known) {
        groups.join(firsts.get(number), id);
      } else {
        firsts.set(number, id);
        onNew?.(form, id);
      }
    }
  }
  forms.dispose();
  firsts.dispose();
}

/** Words are compared as written and in sorted order, since a slip in a first letter changes how they sort. */
async function joinSimilar(workspace: Workspace, groups: SpellingGroups, least: number): Promise<void> {
  const { SimilarTexts } = await import("../similar/similar-texts.js");
  expectBlocking();
  const index = new SimilarTexts(workspace, least);
  const owners = new NumberList(workspace);
  const formsOf = (words: string[]): string[] => [words.join(""), words.toSorted().join("")];
  joinByForm(workspace, groups, formsOf, (form, id) => owners.set(index.add(form), id));
  for (const [id, text] of groups.spellings()) {
    for (const form of new Set(wordsOf(text).flatMap(formsOf))) {
      index.find(form, (found) => groups.join(owners.get(found), id));
    }
  }
}

/** With `least`, near spellings are twins too. */
export async function joinTwins(workspace: Workspace, groups: SpellingGroups, least?: number): Promise<void> {
  if (least === undefined) joinByForm(workspace, groups, (words) => [words.sort().join(" ")]);
  else await joinSimilar(workspace, groups, least);
}
