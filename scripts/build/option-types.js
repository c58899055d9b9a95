// Turns declarations of options into plain types, so that the library's public types name nothing internal.
import { importSource } from "./import-source.js";
import { writeGenerated } from "./project.js";

const TYPES = { flag: "boolean", text: "string", number: "number", integer: "number", size: "number | string" };
/** A name, or what `defineFormat` gives. */
const FORMAT = "string | { readonly name: string }";

export const comment = (text) => (text ? `/** ${text.replaceAll("*/", "*\\/")} */ ` : "");
const camelCase = (flag) => flag.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());
const union = (choices) => choices.map((choice) => JSON.stringify(choice)).join(" | ");

/** One member for each option and each alias. `overrides` gives the type of an option whose declaration cannot. */
export function optionMembers(options, overrides = {}) {
  return Object.entries(options).flatMap(([key, { type, choices, repeats, required, help, aliases = [] }]) => {
    const one = overrides[key] ?? (choices ? union(choices) : TYPES[type]);
    const others = aliases.map(camelCase).filter((alias) => alias.length > 1 && !Object.hasOwn(options, alias));
    const mark = required && others.length === 0 ? "" : "?";
    return [key, ...others].map(
      (name) => `${comment(help)}${JSON.stringify(name)}${mark}: ${repeats ? `ReadonlyArray<${one}>` : one};`,
    );
  });
}

function interfaceOf(name, summary, members) {
  return `${comment(summary)}\nexport interface ${name} {\n${members.map((member) => `  ${member}\n`).join("")}}`;
}

/** The options that every command shares. */
export async function buildOptionTypes() {
  const { readOptions, writeOptions, LIBRARY_RUN_OPTIONS, CASE_STYLES, DESTINATION_OPTIONS } = await importSource(`
    export * from "./io/options.ts";
    export * from "./library/options.ts";
    export * from "./support/naming/case-styles.ts";
  `);
  const output = Object.fromEntries(Object.entries(writeOptions).filter(([key]) => !DESTINATION_OPTIONS.includes(key)));
  const types = [
    interfaceOf("CommonOptions", "The options of every call.", [
      `${comment("Gets each note and warning. Without it they are dropped.")}onNote?: (text: string) => void;`,
      ...optionMembers(LIBRARY_RUN_OPTIONS),
    ]),
    interfaceOf(
      "InputOptions",
      "The reading flags. What is not given is detected.",
      optionMembers(readOptions, { sheet: "string | number", from: FORMAT }),
    ),
    interfaceOf(
      "OutputOptions",
      "The writing flags, except those that say where the result goes.",
      optionMembers(output, { to: FORMAT }),
    ),
    `${comment("The styles of `rename --case`.")}\nexport type NameStyle = ${union(CASE_STYLES)};`,
  ];
  writeGenerated("option-types.ts", types.join("\n\n"));
}
