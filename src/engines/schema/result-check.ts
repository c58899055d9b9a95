// The schema engine as the shared option `--schema` uses it.
import { Header, type LoadSchema } from "../../core/table/index.js";
import { readSchema } from "./find-schema.js";
import { withTargets } from "./foreign-keys.js";
import { Validator } from "./validator.js";

export const loadSchema: LoadSchema = async (path, access) => {
  const schema = await withTargets(await readSchema(path, access), access);
  return (names, report) => {
    const validator = new Validator(
      schema,
      { header: new Header(names), isDelimited: false },
      access.workspace,
      report,
    );
    validator.checkHeader();
    return {
      row: (row) => validator.add(row),
      end() {
        for (const row of validator.heldRows) validator.check(row);
        validator.dispose();
      },
    };
  };
};
