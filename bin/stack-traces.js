// With CSVU_DEBUG set, stack traces name source modules instead of positions in the pack. The build leaves a `//! PATH`
// comment where each module starts.

/** `sourceOf` gives the text of the script with a given id. */
exports.nameModules = (sourceOf) => {
  const moduleAt = (position, id, line) => {
    const before = sourceOf(Number(id)).split("\n", line - 1);
    return [...before.join("\n").matchAll(/\/\/! (\S+)$/gm)].at(-1)?.[1] ?? position;
  };
  Error.prepareStackTrace = (error, frames) =>
    [
      Error.prototype.toString.call(error),
      ...frames.map((frame) => `    at ${String(frame).replace(/csvu:(\d+):(\d+):\d+/g, moduleAt)}`),
    ].join("\n");
};
