// Completion under a legacy program name, such as csv-grep.
import { acceptedOptions } from "../arguments.js";
import { legacyCommandName } from "../legacy/names.js";
import { stepOf, type PartialStep } from "./steps.js";

/** The step that a program of this name begins with, if it is a legacy name. Its arguments follow its inputs. */
export async function legacyStep(programName: string): Promise<PartialStep | undefined> {
  const name = legacyCommandName(programName);
  if (name === undefined) return undefined;
  const [{ loadLegacy }, { QUIRKS }] = await Promise.all([import("../legacy/index.js"), import("../legacy/quirks.js")]);
  const { command } = (await loadLegacy(programName))!;
  const options = acceptedOptions(command);
  const positionalOptions = (QUIRKS[command.name]?.positionalOptions ?? []).map(({ key, unless = key, once }) => ({
    ...options[key],
    ...(once && { repeats: false }),
    unless: options[key]?.repeats && !once ? [] : [key, unless],
  }));
  const template = options.templateFilename ? [{ ...options.templateFilename, unless: ["templateFilename"] }] : [];
  return { ...stepOf(command), afterInputs: [...template, ...positionalOptions] };
}
