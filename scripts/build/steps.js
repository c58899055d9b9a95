// What the library knows of the built-in commands: how to load each, and its options as plain types.
import { writeGenerated } from "./project.js";

const TYPES = { flag: "boolean", text: "string", number: "number", integer: "number", size: "number | string" };

const comment = (text) => (text ? `/** ${text.replaceAll("*/", "*\\/")} */ ` : "");
const camelCase = (flag) => flag.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());

function optionMembers([key, { type, choices, repeats, required, help, aliases = [] }], _, all) {
  const one = choices?.map((choice) => JSON.stringify(choice)).join(" | ") ?? TYPES[type];
  const others = aliases.map(camelCase).filter((alias) => !all.some(([taken]) => taken === alias));
  const mark = required && others.length === 0 ? "" : "?";
  return [key, ...others].map(
    (name) => `${comment(help)}${JSON.stringify(name)}${mark}: ${repeats ? `ReadonlyArray<${one}>` : one};`,
  );
}

function argsMember({ args = [], inputs = ["INPUT"] }) {
  const more = inputs.filter((name, index) => index > 0 || name.endsWith("..."));
  const names = [...args.map(({ name }) => name), ...more];
  return names.length > 0 ? `${comment(names.join(" "))}args?: readonly string[];` : "args?: readonly [];";
}

function commandMembers(command) {
  const members = [...Object.entries(command.options ?? {}).flatMap(optionMembers), argsMember(command)];
  const body = `{\n${members.map((member) => `    ${member}\n`).join("")}  }`;
  return [command.name, ...(command.aliases ?? [])].map(
    (name) => `  ${comment(command.summary)}${JSON.stringify(name)}: ${body};`,
  );
}

/** The commands that work on the program itself are no steps. */
export function buildSteps(declarations) {
  const steps = declarations.filter(({ group }) => group !== "program");
  const types = steps.flatMap(({ command }) => commandMembers(command));
  writeGenerated(
    "step-options.ts",
    `/** The options of each built-in command. */\nexport interface StepOptions {\n${types.join("\n")}\n}`,
  );
  const loaders = steps.map(
    ({ path, command: { name, aliases = [] } }) =>
      `  { names: ${JSON.stringify([name, ...aliases])}, load: () => import("../${path}.js") },`,
  );
  writeGenerated("steps.ts", `export const STEPS = [\n${loaders.join("\n")}\n];`);
}
