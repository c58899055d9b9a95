#!/usr/bin/env node
// CommonJS, one bundle and V8's code cache, because a chain starts many processes: the ES module loader and parsing
// would each take longer than a small job. Another version of Node refuses the cache and parses the bundle instead.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const filename = `${__dirname}/../dist/cli.js`;
const source = readFileSync(filename, "latin1");
const cachedData = readFileSync(`${__dirname}/../dist/cli.cache`);
// Cached code cannot call import() itself.
new Script(source, { filename, cachedData }).runInThisContext()(require, (name) => import(name), __filename);
