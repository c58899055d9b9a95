// Chooses a template's syntax, and loads the engine for it.
import { errorAt, quoted } from "../../core/diagnostics/index.js";
import { isLiquid, delimitersOf, placeholderPattern, type Tokens } from "./delimiters.js";
import { compileSimple } from "./simple.js";
import type { SyntaxName, Template, TemplateSettings } from "./template.js";

export type Engine = (source: string, settings: TemplateSettings) => Template;

const LIQUID_WORD = /[\p{L}_][\p{L}\p{N}_-]*|\[\s*(["'])(.*?)\1\s*\]|"[^"]*"|'[^']*'|[|.]\s*\w+/gu;

/** The first Liquid placeholder or tag that names a field. Strings, filters and properties do not count. */
function liquidWithField(text: string, form: SyntaxName, { header }: TemplateSettings): RegExpExecArray | undefined {
  return [...text.matchAll(placeholderPattern(form))].find(([placeholder]) =>
    [...placeholder.matchAll(LIQUID_WORD)].some((word) => header.findByName(word[2] ?? word[0]) >= 0),
  );
}

/** `brackets` if the text has a `[[…]]` or nothing of the Liquid `form`; otherwise that form. */
export function guessSyntax(text: string, form: SyntaxName, settings: TemplateSettings, remedy: string): SyntaxName {
  const bracket = placeholderPattern("brackets").exec(text);
  const [open, , tagOpen] = delimitersOf(form);
  if (!bracket) return text.includes(open!) || text.includes(tagOpen!) ? form : "brackets";
  const conflict = liquidWithField(text, form, settings);
  if (!conflict) return "brackets";
  const place = { file: settings.name, line: text.slice(0, conflict.index).split("\n").length };
  throw errorAt(place, `${quoted(bracket[0])} and ${quoted(conflict[0])} belong to two syntaxes`, {
    code: "usage",
    hint: remedy,
  });
}

/** Rewrites each token outside placeholders, tags and raw text as a Liquid placeholder. */
function tokensAsLiquid(source: string, delimiterList: readonly string[], tokens: Tokens): string {
  let isRaw = false;
  return source.replace(placeholderPattern("liquid", delimiterList, tokens), (found) => {
    const name = tokens.get(found);
    if (found.startsWith(delimiterList[2]!) && /^\W*(end)?raw\W*$/.test(found)) isRaw = !found.includes("endraw");
    if (name === undefined || isRaw) return found;
    return `${delimiterList[0]} ${/^[a-z_]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`} ${delimiterList[1]}`;
  });
}

export async function loadEngine(syntax: SyntaxName, tokens: Tokens = new Map()): Promise<Engine> {
  if (!isLiquid(syntax)) return (source, settings) => compileSimple(source, syntax, settings, tokens);
  const { loadLiquid } = await import("./liquid/index.js");
  const compile = await loadLiquid();
  return (source, settings) => compile(tokensAsLiquid(source, settings.delimiters, tokens), settings);
}
