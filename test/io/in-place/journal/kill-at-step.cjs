// Preloaded into csvu: kills it just before its KILL_AT-th change to the disk, counted from the sealed new table on.
// A write counts twice: before it, and halfway through it.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const fs = require("node:fs");

let left = Number(process.env.KILL_AT);
let isCounting = process.env.KILL_FROM_START !== undefined;
const isDue = () => isCounting && --left === 0;
const die = () => process.kill(process.pid, "SIGKILL");

const { fsync, writeFileSync } = fs;
fs.fsync = (...args) => {
  isCounting = true;
  fsync(...args);
};
fs.writeFileSync = (file, data) => {
  if (isDue()) die();
  if (isDue()) {
    writeFileSync(file, data.slice(0, data.length >> 1));
    die();
  }
  writeFileSync(file, data);
};
for (const name of ["renameSync", "rmSync", "ftruncateSync"]) {
  const original = fs[name];
  fs[name] = (...args) => (isDue() ? die() : original(...args));
}
