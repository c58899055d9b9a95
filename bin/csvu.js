#!/usr/bin/env node
// The loader of the program. A pipeline starts many processes, and the ES module loader and parsing would each take
// longer than a small job. So the program comes in chunks that load on demand from V8's code cache. A build of Node
// other than the one that wrote the cache parses the source instead.
// `scripts/build/pack.js` describes the file, and `chunk.js` how a chunk uses the linker.
const { openSync, readSync, statSync } = require("node:fs");
const { Script } = require("node:vm");

const pack = openSync(`${__dirname}/../dist/cli.pack`, "r");

function read(start, end) {
  const data = Buffer.allocUnsafeSlow(end - start);
  if (readSync(pack, data, 0, data.length, start) < data.length) throw new Error("csvu is damaged; install it again");
  return data;
}

const offsets = new Uint32Array(read(0, read(0, 4).readUInt32LE()).buffer);
const scripts = [];

// Releases of Node with the same V8 accept each other's cache and then crash, so V8's own check is not enough.
// The size of the executable tells apart two builds of one release.
const nodeSize = statSync(process.execPath, { throwIfNoEntry: false })?.size;
const nodeBuild = [process.version, process.versions.v8, process.platform, process.arch, nodeSize].join();
const canUseCache = read(offsets.at(-2), offsets.at(-1)).toString() === nodeBuild;

function runScript(id) {
  const data = read(offsets[2 * id], offsets[2 * id + 2]);
  const split = offsets[2 * id + 1] - offsets[2 * id];
  const cachedData = canUseCache && split < data.length ? data.subarray(split) : undefined;
  scripts[id] = new Script(data.toString("latin1", 0, split), { filename: `csvu:${id}`, cachedData });
  return scripts[id].runInThisContext();
}

if (process.env.CSVU_DEBUG)
  require("./stack-traces.js").nameModules((id) => read(offsets[2 * id], offsets[2 * id + 1]).toString("latin1"));

const core = runScript(0);
const loaded = [];
const subscribers = [];
const linker = {
  require,
  programPath: __filename,
  load: (id) => (loaded[id] ??= (core[id] ?? runScript(id))(linker)),
  import: (id) => Promise.resolve(id).then(linker.load),
  // Cached code cannot call import() itself.
  importExternal: async (name) => (name.startsWith("node:") ? require(name) : import(name)),
  subscribe(id, subscriber) {
    subscriber(linker.load(id));
    (subscribers[id] ??= []).push(subscriber);
  },
  publish(id, variables) {
    if (loaded[id]) Object.assign(loaded[id], variables);
    for (const subscriber of subscribers[id] ?? []) subscriber(variables);
  },
};

// The build saves what V8 has compiled of the scripts, and which Node compiled it.
module.exports = { scripts, nodeBuild };
linker.load(0);
