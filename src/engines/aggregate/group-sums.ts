import { DECIMALS, NumberList, TEXTS, ValueList } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import { ExactSums, TotalCurrencies } from "../../core/values/index.js";

/** An exact sum for each of any number of groups, within `--memory`. Each refuses a second currency. */
export class GroupSums extends ExactSums {
  constructor(workspace: Workspace) {
    const currencies = new TotalCurrencies(new ValueList(workspace, TEXTS));
    super(new NumberList(workspace), new NumberList(workspace), new ValueList(workspace, DECIMALS), currencies);
  }
}
