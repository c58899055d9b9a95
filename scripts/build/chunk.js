// Turns an ES module from esbuild into a function that takes the linker of bin/csvu.js and returns its exports.
// An import becomes a local copy, so that hot loops read plain variables. A chunk that assigns to a variable it exports,
// such as the heap's `bytes`, publishes the new value to the chunks that import it.
import { parse } from "acorn";
import { simple } from "acorn-walk";

const nameOf = (node) => node.name ?? node.value;
const objectLiteral = (pairs) => `{${pairs.map(([name, local]) => `${JSON.stringify(name)}:${local}`).join()}}`;

function targetsOf(pattern) {
  const names = [];
  simple(pattern, { VariablePattern: ({ name }) => names.push(name) }, undefined, undefined, "Pattern");
  return names;
}

/** Names are enough to find assignments: unless it minifies, esbuild never lets a local name shadow a top-level one. */
export function analyse(code) {
  const tree = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const exportLists = tree.body.filter(({ type }) => type === "ExportNamedDeclaration");
  const exported = exportLists.flatMap(({ specifiers }) => specifiers.map((s) => [nameOf(s.exported), s.local.name]));
  const locals = new Set(exported.map(([, local]) => local));
  const changed = new Set();
  const changes = [];
  const dynamicImports = [];
  const noteChange = (node, target) => {
    const names = targetsOf(target).filter((name) => locals.has(name));
    for (const name of names) changed.add(name);
    if (names.length > 0) changes.push(node);
  };
  simple(tree, {
    AssignmentExpression: (node) => noteChange(node, node.left),
    UpdateExpression: (node) => noteChange(node, node.argument),
    ImportExpression: (node) => dynamicImports.push(node),
  });
  const imports = tree.body.filter(({ type }) => type === "ImportDeclaration");
  const live = exported.filter(([, local]) => changed.has(local));
  return { code, imports, dynamicImports, exportLists, exported, live, changes };
}

function importFromNode(path, specifiers) {
  return specifiers.map(({ imported, local }) => {
    const name = imported && nameOf(imported);
    // Loading node:module takes a millisecond, and the program's own `require` is the one it would give.
    if (name === "createRequire") return `const ${local.name}=()=>$linker.require;`;
    return `const ${local.name}=$linker.require("${path}")${name && name !== "default" ? `.${name}` : ""};`;
  });
}

function importFromChunk({ id, live }, specifiers, importer) {
  const pairs = specifiers.map(({ imported, local }) => [nameOf(imported), local.name]);
  const subscribed = pairs.filter(([name]) => live.some(([liveName]) => liveName === name));
  const fixed = pairs.filter((pair) => !subscribed.includes(pair));
  const lines = [`${fixed.length > 0 ? `const ${objectLiteral(fixed)}=` : ""}$linker.load(${id});`];
  if (subscribed.length === 0) return lines;
  const locals = subscribed.map(([, local]) => local);
  const reexported = importer.exported.find(([, local]) => locals.includes(local));
  if (reexported) throw new Error(`${reexported[0]} changes, so its module needs a static import, not await import()`);
  return [...lines, `var ${locals};$linker.subscribe(${id},$new=>{(${objectLiteral(subscribed)}=$new)});`];
}

/** `chunkAt` returns the chunk at an import's path, or undefined if the import is external. */
export function asFunction(chunk, chunkAt) {
  const head = chunk.imports.flatMap(({ source: { value: path }, specifiers }) =>
    chunkAt(path) ? importFromChunk(chunkAt(path), specifiers, chunk) : importFromNode(path, specifiers),
  );
  if (chunk.live.length > 0)
    head.push(`const $published=value=>($linker.publish(${chunk.id},${objectLiteral(chunk.live)}),value);`);
  const edits = [
    ...[...chunk.imports, ...chunk.exportLists].map(({ start, end }) => [start, end, ""]),
    ...chunk.changes.flatMap(({ start, end }) => [
      [start, start, "$published("],
      [end, end, ")"],
    ]),
    ...chunk.dynamicImports.map(({ start, end, source }) =>
      chunkAt(source.value)
        ? [start, end, `$linker.import(${chunkAt(source.value).id})`]
        : [start, start + "import".length, "$linker.importExternal"],
    ),
  ];
  const body = edits
    .sort(([a], [b]) => b - a)
    .reduce((text, [start, end, added]) => text.slice(0, start) + added + text.slice(end), chunk.code);
  // The comment keeps a stack trace from attributing the imports to the module before them.
  return `(function($linker){"use strict";\n//! (imports)\n${head.join("")}\n${body}\nreturn ${objectLiteral(chunk.exported)}})`;
}
